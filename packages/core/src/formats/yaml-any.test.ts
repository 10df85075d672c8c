import assert from 'node:assert/strict';
import { CONFIG_FILE, sourceOf } from '@vp/core/system';
import fc from 'fast-check';
import { isAlias, isMap, isScalar, isSeq, parseAllDocuments, visit } from 'yaml';
import { dataOf, overwrite, scalarsOf, tryParse } from './testing/trees';
import { anyYaml } from './testing/yaml-documents';
import { findDamage, nodeAt, scalarAt } from './tree';
import { parseAnyYaml } from './yaml-any';

const parse = (text: string) => parseAnyYaml(sourceOf('vp.yaml', text, CONFIG_FILE));

test.each([
  ['1.10', 'number', '1.10'],
  ['no', 'string', 'no'],
  ['~', 'null', '~'],
  ['TRUE', 'boolean', 'TRUE'],
  ['!!str 1.10', 'string', '1.10'],
  ['"\\x31"', 'string', '1'],
])('%s is the %s %s', (typed, type, value) => {
  expect(nodeAt(parse(`a: ${typed}`)[0], 'a')).toMatchObject({ type, value });
});

test('an alias stands where its anchor does, but does not carry it', () => {
  const [tree] = parse('a: &v 1.2.3\nb: *v\nc: { d: &w 1 }\n');
  expect(scalarAt(tree, 'b')).toMatchObject({ start: 6, end: 11, anchored: false });
  expect([nodeAt(tree, 'a')?.anchored, nodeAt(tree, 'c')?.anchored]).toEqual([true, true]);
});

test('own keys win over merged ones, and earlier merges over later', () => {
  const [tree] = parse('x: &x { a: 1, b: 1 }\ny: &y { b: 2, c: 2 }\nz: { <<: [*x, *y], a: 3 }');
  expect(dataOf(nodeAt(tree, 'z')!)).toEqual(new Map(Object.entries({ a: '3', b: '1', c: '2' })));
});

test('one anchor can be used thousands of times', () => {
  const [tree] = parse(`a: &a { b: 1 }\nall: [${'*a, '.repeat(5000)}]`);
  expect(nodeAt(tree, 'all')).toHaveProperty('items.length', 5000);
});

test.each([
  ['a:\n\tb: 1\n', 'vp.yaml:2: a tab is used as indentation'],
  ['a: 1\n<<<<<<< HEAD\nb: 1\n', 'vp.yaml:2: a merge conflict marker'],
  ['a: 1\rb: 2\r', 'vp.yaml: the lines end in CR alone'],
  ['a:\r  # why\r  b: 2\r', 'vp.yaml: the lines end in CR alone'],
  ['a\0:\0', 'UTF-16 without a BOM'],
  ['a: 1\nb: *.md\n', 'vp.yaml:2: the alias *.md has no anchor'],
  ['a: &a 1\nb: &a [*a]\n', 'vp.yaml:2: the alias *a has no anchor'],
  ['a: [1\nb: 2\n', 'vp.yaml:2: not valid YAML'],
])('%j is refused', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

/** The library's values; `undefined` where it finds a fault, `'unlike'` where vp reads otherwise. */
function byLibrary(text: string) {
  const options = { schema: 'failsafe', uniqueKeys: false, merge: true, resolveKnownTags: false };
  const documents = parseAllDocuments(text, options);
  if (documents.some(({ errors }) => errors.length > 0)) return undefined;
  let unlike = 'empty' in documents;
  for (const document of documents) {
    visit(document, {
      // vp names a key that is no scalar by its text, and keeps the first of two merged keys.
      Map(_, { items }) {
        const keys = items.map(({ key }) => (isScalar(key) ? key.source : undefined));
        unlike ||= keys.includes(undefined) || new Set(keys).size < keys.length;
      },
      // It takes a `<<` that cannot merge, or is quoted, for a plain key.
      Pair(_, { key, value }) {
        if (!isScalar(key) || key.source !== '<<') return;
        const resolve = (node: unknown) => (isAlias(node) ? node.resolve(document) : node);
        const merged = resolve(value);
        const parts = isSeq(merged) ? merged.items.map(resolve) : [merged];
        unlike ||= key.type !== 'PLAIN' || !!key.tag || !parts.every(isMap);
      },
      // It refuses an alias inside its own anchor.
      Alias(_, alias, above) {
        const target = alias.resolve(document);
        unlike ||= !target || above.includes(target);
      },
    });
  }
  if (unlike) return 'unlike';
  const asText = (value: unknown): unknown => {
    if (value instanceof Map) return new Map([...value].map(([k, v]) => [asText(k), asText(v)]));
    if (typeof value === 'symbol') return value.description;
    return Array.isArray(value) ? Array.from(value, asText) : (value ?? '');
  };
  return Array.from(documents, (d) => asText(d.toJS({ mapAsMap: true, maxAliasCount: -1 })));
}

test("property: the tree has the library's values, and each stands where it says", () => {
  let compared = 0;
  fc.assert(
    fc.property(anyYaml, fc.nat(), (text, pick) => {
      const trees = tryParse(parseAnyYaml, text);
      const expected = byLibrary(text);
      if (expected === 'unlike' || findDamage(sourceOf('', text))) return;
      assert.deepEqual(trees && Array.from(trees, (tree) => dataOf(tree)), expected);
      if (!trees) return;
      compared++;

      const spelled = trees
        .flatMap(scalarsOf)
        .filter(
          ({ start, end, value }) => /^\w.*\S$/.test(value) && text.slice(start, end) === value,
        );
      const chosen = spelled[pick % spelled.length];
      if (!chosen) return;
      const edited = Array.from(trees, (tree) =>
        dataOf(tree, ({ start, end, value }) =>
          start === chosen.start && end === chosen.end ? '9.9.9' : value,
        ),
      );
      // The anchor of a key may be all that an alias leads to.
      const reread = byLibrary(overwrite(text, chosen, '9.9.9'));
      if (!/&\S+ +\S+:/.test(text)) assert.deepEqual(edited, reread);
    }),
  );
  expect(compared).toBeGreaterThan(20);
});
