import assert from 'node:assert/strict';
import { sourceOf } from '@vp/core/system';
import fc from 'fast-check';
import { parse } from 'smol-toml';
import { tomlTexts } from './testing/toml-documents';
import { dataOf, overwrite, scalarsOf, tryParse, withMaps } from './testing/trees';
import { judgeToml, parseToml } from './toml';
import { parseAnyToml } from './toml-any';
import { parsePlainToml } from './toml-plain';
import type { Scalar } from './tree';

// Strings are compared by value, all else by type.
// TOML lets a parser keep or change the line ends inside a string.
const spelled = (value: string) => `"${value.replaceAll('\r\n', '\n')}"`;
const ours = ({ type, value }: Scalar) => (type === 'string' ? spelled(value) : type);
function theirs(value: unknown) {
  if (typeof value === 'string') return spelled(value);
  return value instanceof Date ? 'date' : typeof value === 'boolean' ? 'boolean' : 'number';
}
const smolData = (text: string) => withMaps(parse(text, { integersAsBigInt: true }), theirs);

test.each([
  'a.b = 1\na.c = 2\n[a.d]\n',
  '[a.b]\n[a]\nc = 1\n',
  '[[a]]\n[a.b]\n[[a]]\n[a.b]\n',
  'a = [ # one\r\n  { b.c = "x\\ty" },\r\n  [],\r\n]',
])('reads %j without the library', (text) => {
  expect([parsePlainToml(sourceOf('a.toml', text))]).toEqual(
    parseAnyToml(sourceOf('a.toml', text)),
  );
});

test.each([
  'a = 1\na = 2',
  '[a]\n[a]',
  'a.b = 1\n[a]',
  '[a.b]\n[a]\nb.c = 1',
  'a = {}\na.b = 1',
  'a = []\n[[a]]',
  '[[a]]\n[a]',
  '[a]\n[[a]]',
])('%j defines something twice', (text) => {
  expect(() => parseToml(sourceOf('a.toml', text))).toThrow(/^a\.toml:[23]: not valid TOML/);
  expect(judgeToml(text)).toBeDefined();
});

test('property: the plain reader, the library and smol-toml agree', () => {
  let read = 0;
  fc.assert(
    fc.property(tomlTexts, fc.nat(), (text, pick) => {
      const plain = parsePlainToml(sourceOf('a.toml', text));
      const any = tryParse(parseAnyToml, text);
      if (plain) {
        read++;
        assert.deepEqual([plain], any);
        assert.equal(judgeToml(text), undefined);
      }
      // smol-toml drops a quote that stands between an escaped line end and the closing quotes.
      if (!any || judgeToml(text) !== undefined || /\\\s+"{4}/.test(text)) return;
      assert.deepEqual(dataOf(any[0], ours), smolData(text));

      const strings = scalarsOf(any[0]).filter(({ type }) => type === 'string');
      const chosen = strings[pick % strings.length];
      if (!chosen) return;
      const edited = dataOf(any[0], (node) => (node === chosen ? '"9.9.9"' : ours(node)));
      assert.deepEqual(edited, smolData(overwrite(text, chosen, '9.9.9')));
    }),
  );
  expect(read).toBeGreaterThan(20);
});
