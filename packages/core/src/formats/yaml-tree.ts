// Turns a document of the `yaml` library into a tree, with aliases followed and merges made.
import { describeLimit, loadYaml, type Source, sourceError } from '@vp/core/system';
import type * as Yaml from 'yaml';
import { type Entry, MAX_DEPTH, type Node, type Scalar, tooDeep } from './tree';
import { plainType } from './yaml-plain';

function toScalar(text: string, node: Yaml.Scalar): Scalar {
  const [start, end] = node.range ?? [0, 0];
  const value = String(node.value);
  if (node.type === 'PLAIN') {
    return { kind: 'scalar', type: node.tag ? 'string' : plainType(value), start, end, value };
  }
  if (node.type === 'QUOTE_DOUBLE' || node.type === 'QUOTE_SINGLE') {
    return { kind: 'scalar', type: 'string', start: start + 1, end: end - 1, value };
  }
  const body = text.indexOf('\n', start) + 1;
  return {
    kind: 'scalar',
    type: 'string',
    start: body > 0 ? Math.min(body, end) : end,
    end,
    value,
  };
}

/** A tree, with its size and depth as if every alias were written out. */
interface Built {
  readonly node: Node;
  readonly size: number;
  readonly depth: number;
}

export function toTree(source: Source, document: Yaml.Document.Parsed): Node {
  const { isAlias, isMap, isNode, isScalar, isSeq } = loadYaml();
  const anchors = new Map<string, Built>();

  const collect = (node: Node, children: readonly Built[]): Built => {
    const size = children.reduce((sum, child) => sum + child.size, 1);
    const depth = children.reduce((most, child) => Math.max(most, child.depth), 0) + 1;
    if (depth > MAX_DEPTH) throw tooDeep(source, node.start);
    if (size > source.kind.limit) {
      const message = `its aliases expand past the limit of ${describeLimit(source.kind)}`;
      throw sourceError(source, node.start, message, 'use fewer aliases inside anchors');
    }
    const anchored = children.some((child) => child.node.anchored);
    return { node: anchored ? { ...node, anchored } : node, size, depth };
  };

  const buildMapping = (map: Yaml.YAMLMap, start: number): Built => {
    const children: Built[] = [];
    const entries: Entry[] = [];
    const merged: Entry[] = [];
    for (const pair of map.items) {
      const key = build(pair.key, start).node;
      const [keyStart, keyEnd] = (isNode(pair.key) ? pair.key.range : undefined) ?? [start, start];
      const child = build(pair.value, keyEnd);
      const value = child.node;
      const typed = source.text.slice(keyStart, keyEnd);
      const name = key.kind === 'scalar' ? key.value : typed;
      const parts = value.kind === 'list' ? value.items : [value];
      children.push({ ...child, size: child.size + name.length });
      if (typed === '<<' && parts.every((p) => p.kind === 'mapping')) {
        for (const part of parts) for (const entry of part.entries) merged.push(entry);
      } else entries.push({ key: name, start: keyStart, value });
    }
    const taken = new Set(merged.length > 0 ? entries.map((entry) => entry.key) : []);
    for (const entry of merged) {
      if (!taken.has(entry.key)) entries.push(entry);
      taken.add(entry.key);
    }
    return collect({ kind: 'mapping', start, entries }, children);
  };

  const buildValue = (from: unknown, near: number): Built => {
    if (isMap(from)) return buildMapping(from, from.range?.[0] ?? near);
    if (isSeq(from)) {
      const start = from.range?.[0] ?? near;
      const children = from.items.map((item) => build(item, start));
      return collect({ kind: 'list', start, items: children.map(({ node }) => node) }, children);
    }
    const node: Scalar = isScalar(from)
      ? toScalar(source.text, from)
      : { kind: 'scalar', type: 'null', start: near, end: near, value: '' };
    return { node, size: node.value.length + 1, depth: 0 };
  };

  const build = (from: unknown, near: number): Built => {
    if (isAlias(from)) {
      const target = anchors.get(from.source);
      if (target) return target;
      const message = `the alias *${from.source} has no anchor before it`;
      const hint = 'define the anchor first, or quote the text if it is no alias';
      throw sourceError(source, from.range?.[0], message, hint);
    }
    const anchor = isMap(from) || isSeq(from) || isScalar(from) ? from.anchor : undefined;
    if (anchor === undefined) return buildValue(from, near);
    anchors.delete(anchor);
    const built = buildValue(from, near);
    // An alias gives the value without the mark: using an anchor is not carrying one. If the name
    // is used again inside the value, that later use holds.
    if (!anchors.has(anchor)) {
      anchors.set(anchor, { ...built, node: { ...built.node, anchored: false } });
    }
    return { ...built, node: { ...built.node, anchored: true } };
  };

  return build(document.contents, 0).node;
}
