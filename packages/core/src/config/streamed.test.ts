import assert from 'node:assert/strict';
import { attempt, sourceOf } from '@vp/core/system';
import fc from 'fast-check';
import { soleDocument } from './load';
import { configShape } from './schema';
import { readShape } from './shape';
import { readStreamed } from './streamed';

const body = fc.constantFrom(
  ' false\n',
  ' {}\n',
  '\n',
  '\n    paths: a/**\n    version: { file: a/VERSION }\n',
  '\n    depends_on:\n      - b\n    x-own:\n      components:\n        z: {}\n',
  '\n    pats: a\n',
  ' &anchor {}\n',
);
const entry = fc.tuple(fc.constantFrom('a', 'b', '"a"', '1.10', 'components'), body);
const components = fc
  .array(entry, { maxLength: 3 })
  .map((entries) => `components:\n${entries.map(([key, text]) => `  ${key}:${text}`).join('')}`);
const other = fc.constantFrom(
  'tag: v{version}\n',
  'stamp:\n  components:\n    z: {}\n',
  'x-own:\n  z: {}\n',
  'components: { c: {} }\n',
  'components:\n  - a: {}\n',
);

test('property: a config that is read as it is parsed is the one that its whole tree gives', () => {
  let listed = 0;
  fc.assert(
    fc.property(fc.array(fc.oneof(components, other), { maxLength: 3 }), (sections) => {
      const source = sourceOf('vp.yaml', sections.join(''));
      const fields = readStreamed(source);
      if (!fields) return;
      if (fields.components?.size) listed++;
      const whole = attempt(() => readShape(configShape, source, soleDocument(source)));
      assert.deepEqual(fields, whole);
    }),
  );
  expect(listed).toBeGreaterThan(10);
});
