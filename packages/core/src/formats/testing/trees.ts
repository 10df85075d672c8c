import { attempt, type Source, sourceOf, VpError } from '@vp/core/system';
import type { Node, Scalar } from '../tree';

export type Parser = (source: Source) => Node[];

/** The documents of a text; `undefined` if it is refused. Any other failure is thrown. */
export function tryParse(parse: Parser, text: string) {
  const result = attempt(() => parse(sourceOf('file', text)));
  return result instanceof VpError ? undefined : result;
}

/** A tree as plain data, with maps for mappings. Of two equal keys the later wins. */
export function dataOf(node: Node, scalar: (node: Scalar) => unknown = (n) => n.value): unknown {
  if (node.kind === 'scalar') return scalar(node);
  if (node.kind === 'list') return node.items.map((item) => dataOf(item, scalar));
  return new Map(node.entries.map(({ key, value }) => [key, dataOf(value, scalar)]));
}

/** What a library has parsed, in the form of `dataOf`. */
export function withMaps(value: unknown, scalar = (leaf: unknown) => leaf): unknown {
  if (Array.isArray(value)) return Array.from(value, (item) => withMaps(item, scalar));
  if (typeof value !== 'object' || value === null || value instanceof Date) return scalar(value);
  return new Map(Object.entries(value).map(([key, item]) => [key, withMaps(item, scalar)]));
}

export function scalarsOf(node: Node): Scalar[] {
  if (node.kind === 'scalar') return [node];
  if (node.kind === 'list') return node.items.flatMap(scalarsOf);
  const own = node.text ? [node.text] : [];
  return [...own, ...node.entries.flatMap(({ value }) => scalarsOf(value))];
}

/** The text with a scalar's characters replaced. */
export const overwrite = (text: string, { start, end }: Scalar, value: string) =>
  text.slice(0, start) + value + text.slice(end);
