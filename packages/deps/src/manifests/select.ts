import { entriesAt, itemsAt, type Node, parsePath, walkPath } from '@vp/core/formats';

const childrenOf = (node: Node): readonly Node[] => [
  ...entriesAt(node).map(({ value }) => value),
  ...itemsAt(node),
];

/** Every value at a path in which `*` is any key or item. The empty path is the root. */
export function selectAll(roots: readonly Node[], path: string): readonly Node[] {
  return (parsePath(path) ?? []).reduce(
    (nodes, segment) =>
      nodes.flatMap((node) => {
        if (segment === '*') return childrenOf(node);
        // Of two equal keys JSON's readers take the last, and so must an edit.
        const repeats = typeof segment === 'string' && node.kind === 'mapping';
        if (repeats) return node.entries.findLast(({ key }) => key === segment)?.value ?? [];
        return itemsAt(node)[Number(segment)] ?? walkPath(node, [segment]) ?? [];
      }),
    roots,
  );
}
