// Paths into a tree: `a.b`, `a.0`, `"a.b".c`, `dependencies[name=db].version`.
import { cached, groupBy } from '@vp/core/system';
import { entriesNamed, type Entry, type Node, textAt } from './tree';

/** A key or an index; or the item whose `field` has a value. */
export type Segment = string | { readonly field: string; readonly equals: string };

const KEY = /"([^"]*)"|'([^']*)'|[^.["'][^.[]*/y;
const BRACKET = /\[(?:(\d+)|([^\]=]+)=(?:\s*"([^"]*)"\s*|\s*'([^']*)'\s*|([^\]]*)))\]/y;

function splitPath(path: string): Segment[] | undefined {
  const segments: Segment[] = [];
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(path);
    if (match) at = pattern.lastIndex;
    return match;
  };
  do {
    const count = segments.length;
    const key = take(KEY);
    if (key) segments.push(key[1] ?? key[2] ?? key[0]);
    for (let part = take(BRACKET); part; part = take(BRACKET)) {
      const [, index, field = '', double, single, bare = ''] = part;
      segments.push(index ?? { field: field.trim(), equals: double ?? single ?? bare.trim() });
    }
    if (segments.length === count) return undefined;
  } while (path[at++] === '.');
  return at > path.length ? segments : undefined;
}

const known = new Map<string, readonly Segment[] | undefined>();

/** `undefined` if the path is malformed. */
export const parsePath = (path: string): readonly Segment[] | undefined =>
  cached(known, path, () => splitPath(path));

/** A key as one segment of a path. */
export function pathSegment(key: string): string {
  if (/^[^.["'][^.[]*$/.test(key)) return key;
  return key.includes('"') ? `'${key}'` : `"${key}"`;
}

// Each result is kept, so that thousands of paths can each pick an item of one long list.
const valuesOf = new WeakMap<readonly Entry[], Node[]>();
const itemsByField = new WeakMap<readonly Node[], Map<string, Map<string, Node[]>>>();

function itemsWith(items: readonly Node[], field: string, equals: string): Node[] {
  const fields = cached(itemsByField, items, () => new Map<string, Map<string, Node[]>>());
  return cached(fields, field, () => groupBy(items, (i) => textAt(i, field))).get(equals) ?? [];
}

const INDEX = /^\d+$/;
const itemAt = (items: readonly Node[], index: string): Node[] =>
  items.slice(Number(index), Number(index) + 1);

type OnRepeat = (entry: Entry) => never;

function childrenOf(node: Node, key: string, onRepeat?: OnRepeat): readonly Node[] {
  if (node.kind === 'scalar') return [];
  if (node.kind === 'list') return INDEX.test(key) ? itemAt(node.items, key) : [];
  const entries = entriesNamed(node, key);
  const [first, second] = entries;
  if (!second) return first ? [first.value] : [];
  onRepeat?.(second);
  return cached(valuesOf, entries, () => entries.map((entry) => entry.value));
}

function select(nodes: readonly Node[], segment: Segment, onRepeat?: OnRepeat): readonly Node[] {
  const only = nodes.length === 1 ? nodes[0] : undefined;
  if (typeof segment !== 'string') {
    // A repeated XML element is a list without being one.
    const items = only?.kind === 'list' ? only.items : nodes;
    return itemsWith(items, segment.field, segment.equals);
  }
  const children = only
    ? childrenOf(only, segment, onRepeat)
    : nodes.flatMap((node) => childrenOf(node, segment, onRepeat));
  const picksElement = !onRepeat && children.length === 0 && only?.kind !== 'list';
  return picksElement && INDEX.test(segment) ? itemAt(nodes, segment) : children;
}

/** The first value at a path. Without `onRepeat`, as for XML, keys may repeat. */
export function walkPath(
  root: Node,
  path: readonly Segment[],
  onRepeat?: OnRepeat,
): Node | undefined {
  let nodes: readonly Node[] = [root];
  for (const segment of path) nodes = select(nodes, segment, onRepeat);
  return nodes[0];
}
