import { errorMessage, loadSmolToml, loadTomlParser, type Source } from '@vp/core/system';
import type { AST } from 'toml-eslint-parser';
import { type Entry, MAX_DEPTH, type Node, type Scalar, syntaxError, tooDeep } from './tree';

/** A mapping that later headers and dotted keys can still add to. */
interface Table {
  readonly node: { readonly kind: 'mapping'; readonly start: number; readonly entries: Entry[] };
  readonly children: Map<string, Table | TableArray>;
  readonly depth: number;
}

interface TableArray {
  readonly items: Node[];
  last: Table;
}

type Key = AST.TOMLBare | AST.TOMLQuoted;

const nameOfKey = (key: Key): string => (key.type === 'TOMLBare' ? key.name : key.value);

function toScalar(text: string, node: AST.TOMLValue): Scalar {
  const [start, end] = node.range;
  if (node.kind === 'string') {
    const quotes = node.multiline ? 3 : 1;
    const { value } = node;
    return { kind: 'scalar', type: 'string', start: start + quotes, end: end - quotes, value };
  }
  const isNumber = node.kind === 'integer' || node.kind === 'float';
  const type = node.kind === 'boolean' ? 'boolean' : isNumber ? 'number' : 'date';
  return { kind: 'scalar', type, start, end, value: text.slice(start, end) };
}

function toTree(source: Source, program: AST.TOMLProgram): Node {
  const newTable = (start: number, depth: number): Table => {
    if (depth > MAX_DEPTH) throw tooDeep(source, start);
    return { node: { kind: 'mapping', start, entries: [] }, children: new Map(), depth };
  };
  const attach = (table: Table, key: Key, value: Node): void => {
    table.node.entries.push({ key: nameOfKey(key), start: key.range[0], value });
  };
  const enter = (table: Table, key: Key): Table => {
    const known = table.children.get(nameOfKey(key));
    if (known) return 'last' in known ? known.last : known;
    const child = newTable(key.range[0], table.depth + 1);
    table.children.set(nameOfKey(key), child);
    attach(table, key, child.node);
    return child;
  };
  const extend = (table: Table, key: Key): Table => {
    const last = newTable(key.range[0], table.depth + 1);
    const known = table.children.get(nameOfKey(key));
    const items = known && 'items' in known ? known.items : [];
    if (!known) attach(table, key, { kind: 'list', start: key.range[0], items });
    items.push(last.node);
    table.children.set(nameOfKey(key), { items, last });
    return last;
  };
  const assign = (table: Table, { key: { keys }, value }: AST.TOMLKeyValue): void => {
    const parent = keys.slice(0, -1).reduce(enter, table);
    for (const key of keys.slice(-1)) attach(parent, key, toNode(value, parent.depth + 1));
  };
  const toNode = (node: AST.TOMLContentNode, depth: number): Node => {
    if (node.type === 'TOMLValue') return toScalar(source.text, node);
    const [start] = node.range;
    const table = newTable(start, depth);
    if (node.type === 'TOMLArray') {
      return { kind: 'list', start, items: node.elements.map((item) => toNode(item, depth + 1)) };
    }
    for (const pair of node.body) assign(table, pair);
    return table.node;
  };

  const root = newTable(0, 1);
  for (const part of program.body[0].body) {
    if (part.type === 'TOMLKeyValue') assign(root, part);
    else {
      const { keys } = part.key;
      const step = (table: Table, key: Key): Table =>
        part.kind === 'array' && key === keys.at(-1) ? extend(table, key) : enter(table, key);
      const table = keys.reduce(step, root);
      for (const pair of part.body) assign(table, pair);
    }
  }
  return root.node;
}

export function parseToml(source: Source): Node[] {
  const { parseTOML, ParseError } = loadTomlParser();
  try {
    return [toTree(source, parseTOML(source.text, { tomlVersion: '1.1' }))];
  } catch (error) {
    if (error instanceof ParseError) throw syntaxError(source, 'TOML', error.index, error.message);
    throw error instanceof RangeError ? tooDeep(source, 0) : error;
  }
}

/** A second parser's word on an edited text: why it is no longer TOML, if so. */
export function judgeToml(text: string): string | undefined {
  try {
    loadSmolToml().parse(text, { integersAsBigInt: 'asNeeded' });
    return undefined;
  } catch (error) {
    return errorMessage(error).split('\n')[0];
  }
}
