// A shape is one declaration that both checks a part of a config and describes it as JSON Schema.
import { type Entry, isNull, type Node, repeatedEntries } from '@vp/core/formats';
import { either, quoted, suggest } from '@vp/core/system';
import {
  type JsonSchema,
  problemAt,
  type Reading,
  report,
  type Shape,
  type ValueOf,
} from './reading';

export * from './reading';

function expected(what: string, node: Node, reading: Reading, hint?: string): undefined {
  const found =
    node.kind !== 'scalar' ? `a ${node.kind}` : isNull(node) ? 'nothing' : quoted(node.value);
  return report(reading, node.start, `expected ${what}, found ${found}`, hint);
}

/** Any scalar, as typed. */
export const text: Shape<string> = {
  schema: { type: 'string' },
  read: (node, reading) =>
    node.kind === 'scalar' && !(isNull(node) && node.value === '')
      ? node.value
      : expected('text', node, reading),
};

/** The tree itself, for its owner to read later. */
export const anything: Shape<Node> = { schema: {}, read: (node) => node };

/** Turns down a value that a shape has read; `refine` gives this to its rule. */
export type Reject = (message: string, hint?: string) => undefined;

/** A shape with a further rule, which may also convert the value. */
export function refine<T, R>(
  shape: Shape<T>,
  rule: (value: T, reject: Reject, node: Node) => R | undefined,
  schema: JsonSchema = shape.schema,
): Shape<R> {
  return {
    schema,
    read(node, reading) {
      const value = shape.read(node, reading);
      if (value === undefined) return undefined;
      return rule(value, (message, hint) => report(reading, node.start, message, hint), node);
    },
  };
}

export function described<T>(description: string, shape: Shape<T>): Shape<T> {
  return { read: shape.read, schema: { description, ...shape.schema } };
}

/** One of some words, in any letter case. */
export function choice<const T extends string>(words: readonly T[]): Shape<T> {
  const byLower = new Map(words.map((word) => [word.toLowerCase(), word]));
  const rule = (typed: string, reject: Reject): T | undefined =>
    byLower.get(typed.toLowerCase()) ??
    reject(`${quoted(typed)} is not ${either(words)}`, suggest(typed, words, 'use one of those'));
  return refine(text, rule, { enum: words });
}

export const flag: Shape<boolean> = refine(
  text,
  (typed, reject) => {
    if (/^(true|yes|on)$/i.test(typed)) return true;
    return /^(false|no|off)$/i.test(typed)
      ? false
      : reject(`${quoted(typed)} is not true or false`);
  },
  { type: 'boolean' },
);

export function integer(minimum?: number, maximum?: number): Shape<number> {
  const [low, high] = [minimum ?? Number.MIN_SAFE_INTEGER, maximum ?? Number.MAX_SAFE_INTEGER];
  const bounds =
    maximum !== undefined
      ? ` from ${low} to ${high}`
      : minimum === undefined
        ? ''
        : ` of ${low} or more`;
  const rule = (typed: string, reject: Reject): number | undefined =>
    /^[-+]?\d+$/.test(typed) && Number(typed) >= low && Number(typed) <= high
      ? Number(typed)
      : reject(`${quoted(typed)} is not a whole number${bounds}`);
  return refine(text, rule, { type: 'integer', minimum, maximum });
}

/** A list. A single item stands for a list of one, unless the items are lists themselves. */
export function list<T>(item: Shape<T>, { single = true } = {}): Shape<T[]> {
  const many = { type: 'array', items: item.schema };
  return {
    schema: single ? { anyOf: [many, item.schema] } : many,
    read(node, reading) {
      if (node.kind !== 'list' && !single)
        return expected(
          'a list',
          node,
          reading,
          'put it in brackets; a list of lists is [[a, b], [c, d]]',
        );
      const values = (node.kind === 'list' ? node.items : [node]).map((n) => item.read(n, reading));
      return values.every((value) => value !== undefined) ? values : undefined;
    },
  };
}

/** The entries of a mapping, each key once. Nothing counts as an empty mapping. */
function entriesOf(node: Node, reading: Reading, key = 'KEY'): readonly Entry[] | undefined {
  if (isNull(node)) return [];
  if (node.kind !== 'mapping')
    return expected('keys and values', node, reading, `write it like { ${key}: ... }`);
  for (const entry of repeatedEntries(node))
    report(reading, entry.start, `${quoted(entry.key)} occurs twice`, 'remove one of them');
  return node.entries;
}

function readEntry<T>(shape: Shape<T>, { key, value }: Entry, reading: Reading): T | undefined {
  reading.keys.push(key);
  const result = shape.read(value, reading);
  reading.keys.pop();
  return result;
}

/** A mapping whose keys the user chooses. */
export function table<T>(value: Shape<T>): Shape<Map<string, T>> {
  return {
    schema: { type: ['object', 'null'], additionalProperties: value.schema },
    read(node, reading) {
      const before = reading.problems.length;
      const result = new Map<string, T>();
      for (const entry of entriesOf(node, reading) ?? []) {
        const item = readEntry(value, entry, reading);
        if (item !== undefined) result.set(entry.key, item);
      }
      return reading.problems.length === before ? result : undefined;
    },
  };
}

type Fields = Readonly<Record<string, Shape<unknown>>>;
type RecordOf<F extends Fields, Required extends keyof F> = {
  readonly [K in keyof F]?: ValueOf<F[K]>;
} & { readonly [K in Required]: ValueOf<F[K]> };

/** A mapping with known keys. A key with no value counts as absent. */
export function record<F extends Fields, const Required extends keyof F & string = never>(
  fields: F,
  required: readonly Required[] = [],
): Shape<RecordOf<F, Required>> {
  // V8 stores faster under the declared key than under the same text cut from a file.
  const shapes = new Map(Object.entries(fields).map(([key, shape]) => [key, { key, shape }]));
  const [firstKey] = shapes.keys();
  const unknownKey = ({ key, start, value }: Entry, reading: Reading): void => {
    if (/^(x-|\$)/.test(key) || value.anchored) return;
    const hint = suggest(key, shapes.keys(), `the keys here are ${[...shapes.keys()].join(', ')}`);
    reading.onUnknownKey(problemAt(reading, start, `unknown key ${quoted(key)}`, hint));
  };
  return {
    schema: {
      type: 'object',
      properties: Object.fromEntries([...shapes].map(([key, { shape }]) => [key, shape.schema])),
      patternProperties: { '^(x-|\\$)': {} },
      additionalProperties: false,
      ...(required.length > 0 && { required }),
    },
    read(node, reading) {
      const before = reading.problems.length;
      const result: Record<string, unknown> = {};
      const entries = entriesOf(node, reading, firstKey);
      if (!entries) return undefined;
      for (const entry of entries) {
        const field = shapes.get(entry.key);
        if (!field) unknownKey(entry, reading);
        else if (!isNull(entry.value)) result[field.key] = readEntry(field.shape, entry, reading);
      }
      for (const key of required) {
        if (!(key in result)) report(reading, node.start, `"${key}" is missing`, 'add that key');
      }
      return reading.problems.length > before ? undefined : (result as RecordOf<F, Required>);
    },
  };
}

/** A scalar in one shape, or a list or mapping in another. */
export function scalarOr<A, B>(scalar: Shape<A>, other: Shape<B>): Shape<A | B> {
  return {
    schema: { anyOf: [scalar.schema, other.schema] },
    read: (node, reading) =>
      (node.kind === 'scalar' && !isNull(node) ? scalar : other).read(node, reading),
  };
}
