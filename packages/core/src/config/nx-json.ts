import { type Node, textAt } from '@vp/core/formats';

/** The default base in the tree of nx.json, under its key of today or its older one. */
export const nxDefaultBase = (tree: Node | undefined): string | undefined =>
  textAt(tree, 'defaultBase') ?? textAt(tree, 'affected', 'defaultBase');
