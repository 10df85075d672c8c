import assert from 'node:assert/strict';
import { attempt, sourceOf, VpError } from '@vp/core/system';
import fc from 'fast-check';
import { replaceValue, spliceText } from './splice';
import { scalarsOf, tryParse } from './testing/trees';
import { readXml, xmlTexts } from './testing/xml-documents';
import type { Mapping, Scalar } from './tree';
import { parseXml } from './xml';

test.each([
  ['<a>\n<b></a>', 'a.xml:2: not valid XML'],
  ['<a>\n<<<<<<< HEAD\n</a>', 'a.xml:2: a merge conflict marker'],
  ['', 'a.xml:1: not valid XML'],
])('%j is refused', (text, message) => {
  expect(() => parseXml(sourceOf('a.xml', text))).toThrow(message);
});

function dataOf(element: Mapping, valueOf = (scalar: Scalar) => scalar.value) {
  const children = element.entries.map(({ key, value }) => [
    key,
    value.kind === 'scalar' ? valueOf(value) : dataOf(value as Mapping, valueOf),
  ]);
  return { text: element.text ? valueOf(element.text) : '', children };
}

test('property: editing a span changes that value and no other', () => {
  let edited = 0;
  fc.assert(
    fc.property(xmlTexts, (text) => {
      const [tree] = (tryParse(parseXml, text) ?? []) as Mapping[];
      if (!tree) return assert.throws(() => readXml(text));
      assert.deepEqual(dataOf(tree), readXml(text));
      const source = sourceOf('a.xml', text);
      for (const chosen of scalarsOf(tree)) {
        if (chosen.value !== chosen.value.trim()) continue;
        const next = chosen.value.replace(/\d.*|$/s, '9.9.9');
        const splice = attempt(() => replaceValue(source, chosen, next));
        if (splice instanceof VpError) {
          assert.notEqual(text.slice(chosen.start, chosen.end), chosen.value);
          continue;
        }
        if (!/^[\w.]*$/.test(next)) continue;
        edited++;
        const expected = dataOf(tree, (scalar) => (scalar === chosen ? next : scalar.value));
        assert.deepEqual(readXml(spliceText(source, [splice])), expected);
      }
    }),
  );
  expect(edited).toBeGreaterThan(20);
});
