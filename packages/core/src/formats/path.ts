// Paths into a tree: `a.b`, `a.0`, `"a.b".c`, `dependencies[name=db].version`.
import { cached } from '@vp/core/system';
import { entriesNamed, type Entry, type Node, textAt } from './tree';

/** A key or an index; or the item whose `field` has a value. */
export type Segment = string | { readonly field: string; readonly equals: string };

const KEY = /"([^"]*)"|'([^']*)'|([^.["']+)/y;
const BRACKET = /\[(?:(\d+)|\s*([^\]=]+?)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\]]*?))\s*)\]/y;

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
      segments.push(index ?? { field, equals: double ?? single ?? bare });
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
  return /^[^.["']+$/.test(key) ? key : key.includes('"') ? `'${key}'` : `"${key}"`;
}

function select(nodes: readonly Node[], segment: Segment, onRepeat?: (e: Entry) => never): Node[] {
  if (typeof segment !== 'string') {
    // A repeated XML element is a list without being one.
    const items = nodes.flatMap((node) => (node.kind === 'list' ? node.items : [node]));
    return items.filter((item) => textAt(item, segment.field) === segment.equals);
  }
  const index = /^\d+$/.test(segment) ? Number(segment) : undefined;
  if (index !== undefined && !onRepeat) return nodes.slice(index, index + 1);
  return nodes.flatMap((node) => {
    if (node.kind === 'list') return index === undefined ? [] : node.items.slice(index, index + 1);
    const entries = node.kind === 'mapping' ? entriesNamed(node, segment) : [];
    if (entries[1]) onRepeat?.(entries[1]);
    return entries.map((entry) => entry.value);
  });
}

/** The first value at a path. Without `onRepeat`, as for XML, keys may repeat. */
export function walkPath(
  root: Node,
  path: readonly Segment[],
  onRepeat?: (entry: Entry) => never,
): Node | undefined {
  return path.reduce<Node[]>((nodes, segment) => select(nodes, segment, onRepeat), [root])[0];
}
