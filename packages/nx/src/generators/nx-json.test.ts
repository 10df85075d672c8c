import { sourceOf } from '@vp/core/system';
import fc from 'fast-check';
import { withPlugin } from './nx-json';

const added = (text: string, inherited: unknown[] = []) =>
  withPlugin(sourceOf('nx.json', text), 'vp', inherited);

test.each([
  ['{}', '{"plugins": ["vp"]}'],
  ['{\n}\n', '{\n  "plugins": ["vp"]\n}\n'],
  ['{ "plugins": [] }', '{ "plugins": ["vp"] }'],
  ['{ "plugins": ["a"] }', '{ "plugins": ["a", "vp"] }'],
  ['{\r\n\t"a": 1\r\n}', '{\r\n\t"a": 1,\r\n\t"plugins": ["vp"]\r\n}'],
  ['{"plugins": [\n  "a" // b, c\n]}', '{"plugins": [\n  "a", // b, c\n  "vp"\n]}'],
  ['{"plugins": [\n  "a",\n]}', '{"plugins": [\n  "a",\n  "vp",\n]}'],
  ['{"plugins": [\n  // None.\n]}', '{"plugins": [\n  // None.\n  "vp"\n]}'],
])('%j becomes %j', (before, after) => {
  expect(added(before)).toBe(after);
});

test('a new list keeps the plugins that nx.json has inherited', () => {
  expect(JSON.parse(added('{"extends": "base"}', ['a', { plugin: 'b' }])).plugins).toEqual([
    'a',
    { plugin: 'b' },
    'vp',
  ]);
});

test.each(['[]', '{"plugins": "a"}'])('%j is refused', (text) => {
  expect(() => added(text)).toThrow('there is no list that a plugin can join');
});

test('whatever the settings and their layout, only the plugin is new', () => {
  const settings = fc.record(
    { a: fc.jsonValue(), plugins: fc.array(fc.jsonValue()), z: fc.jsonValue() },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(settings, fc.constantFrom('', '  ', '\t'), (value, indent) => {
      const text = JSON.stringify(value, null, indent);
      const before = JSON.parse(text);
      expect(JSON.parse(added(text))).toEqual({
        ...before,
        plugins: [...(before.plugins ?? []), 'vp'],
      });
    }),
  );
});
