import assert from 'node:assert/strict';
import { sourceOf } from '@vp/core/system';
import fc from 'fast-check';
import { mostly } from './testing/documents';
import { tryParse } from './testing/trees';
import { anyYaml, plainYaml } from './testing/yaml-documents';
import { parseAnyYaml } from './yaml-any';
import { parsePlainYaml } from './yaml-plain';

test.each([
  'releases:\n  api: minor\nmessage: Retry twice\n',
  '---\r\nreleases: { "@a/b": patch, 1.10: none }\r\n',
  "# A plan\nmessage: 'It''s here' # why\n",
  'message: "Say \\"hi\\"\\n"',
  'message: |-\n  One\n\n    two\n\nreleases: {}\n',
  'components:\n  empty:\n  web:\n    also:\n    - file: a\n      path: b\n    - { file: c }\n',
])('reads %j without the library', (text) => {
  expect([parsePlainYaml(sourceOf('a.yaml', text))]).toEqual(
    parseAnyYaml(sourceOf('a.yaml', text)),
  );
});

test.each([
  '',
  'a: &x 1\nb: *x\n',
  'a: 1\n---\na: 2\n',
  'a: one\n  two\n',
  'a: >\n  folded\n',
  'a: [\n  1 ]\n',
  'a:\n\tb: 1\n',
  `${'k'.repeat(1100)}: 1\n`,
  `a: ${'x'.repeat(5000)}\n`,
])('leaves text %# to the library', (text) => {
  expect(parsePlainYaml(sourceOf('a.yaml', text))).toBeUndefined();
});

test('property: whatever it reads, the library reads as the same tree', () => {
  let read = 0;
  fc.assert(
    fc.property(mostly(plainYaml, anyYaml), (text) => {
      const tree = parsePlainYaml(sourceOf('a.yaml', text));
      if (!tree) return;
      read++;
      assert.deepEqual([tree], tryParse(parseAnyYaml, text));
    }),
  );
  expect(read).toBeGreaterThan(20);
});
