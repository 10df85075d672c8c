import assert from 'node:assert/strict';
import { sourceOf } from '@vp/core/system';
import fc from 'fast-check';
import { parse } from 'yaml';
import { treeOf } from './formats';
import { many, oneOf } from './testing/documents';
import { textAt } from './tree';
import { yamlScalar, yamlTextEntry } from './yaml-write';

test.each([
  ['Retry twice (at most), see #12a', '"Retry twice (at most), see #12a"'],
  ["Don't stop: ever", '"Don\'t stop: ever"'],
  ["Don't stop at http://a#b", "Don't stop at http://a#b"],
  ['apps/web/**', 'apps/web/**'],
  ['@scope/pkg', '"@scope/pkg"'],
  ['1.10', '"1.10"'],
  ['e0', '"e0"'],
  ['2026-05-03T07:32:00Z', '"2026-05-03T07:32:00Z"'],
  ['no', '"no"'],
  ['', '""'],
])('%j is written as %s', (text, written) => {
  expect(yamlScalar(text)).toBe(written);
});

test('several lines are written as a block', () => {
  expect(yamlTextEntry('message', 'One\n\ntwo')).toBe('message: |-\n  One\n\n  two\n');
});

const piece = oneOf(
  ...'ae0129 \n\n\r\t:#-_.,+\'"\\[{&*!|>%@~=<é😀\0\x85\xa0\u2028\ufeff',
  ...['null', 'yes', '0x', '.inf', '---', '...', '2026-05-03', 'T07:32:00', 'Z', '<<<<<<< '],
);
const texts = fc.oneof(many(piece, 3), many(piece, 10), fc.string({ unit: 'binary' }));

test('property: any text reads back, as a key and as a value, in YAML 1.1 and 1.2', () => {
  fc.assert(
    fc.property(texts, (text) => {
      const yaml = `names:\n  ${yamlScalar(text)}: ${yamlScalar(text)}\n${yamlTextEntry('message', text)}`;
      const expected = new Map(Object.entries({ names: new Map([[text, text]]), message: text }));
      for (const version of ['1.1', '1.2'] as const) {
        assert.deepEqual(parse(yaml, { version, mapAsMap: true }), expected);
      }
      const tree = treeOf(sourceOf('a', yaml), 'yaml');
      assert.deepEqual([textAt(tree, 'names', text), textAt(tree, 'message')], [text, text]);
    }),
  );
});
