import assert from 'node:assert/strict';
import { damaged, join, oneOf } from '@vp/core/formats/testing/documents';
import { attempt, PLAN_FILE, sourceOf, VpError } from '@vp/core/system';
import fc from 'fast-check';
import { parseAllDocuments } from 'yaml';
import { parsePlan } from './plan';
import { addEntries, keepEntries } from './trim';

const planOf = (text) => parsePlan(sourceOf('a.yaml', text, PLAN_FILE), 'a.yaml');

test.each([
  [
    '# why\nreleases:\n  a: minor # big\n  # about b\n  b: Patch # small\nmessage: |\n  a: minor\n',
    'b',
    '# why\nreleases:\n  # about b\n  b: Patch # small\nmessage: |\n  a: minor\n',
  ],
  ['releases:\r\n  a: minor\r\n  "b": \'patch\'', 'a', 'releases:\r\n  a: minor\r\n'],
  ['releases: { a: minor, b: patch, c: none } # x\n', 'b', 'releases: { b: patch } # x\n'],
  ['releases: {a: minor, b: patch, c: none}\n', 'ac', 'releases: {a: minor, c: none}\n'],
  ['releases: {a: minor, b: patch,}\n', 'a', 'releases: {a: minor,}\n'],
  ['{"releases":{"a":"minor","b":"patch"}}', 'a', '{"releases":{"a":"minor"}}'],
  ['releases: {\n  a: minor, # x\n  b: patch\n}\n', 'b', 'releases: {\n  b: patch\n}\n'],
  ['# why\nreleases:\n  a:\n    minor\n  b: patch\n', 'b', '# why\nreleases:\n  b: patch\n'],
  [
    'releases:\n  a: &same minor\n  b: *same\nmessage: hi\n',
    'b',
    'releases:\n  b: minor\nmessage: hi\n',
  ],
])('%j, cut down to %s, is %j', (text, names, trimmed) => {
  const plan = planOf(text);
  const kept = plan.entries.filter(({ component }) => names.includes(component));
  expect(keepEntries(plan, kept).text).toBe(trimmed);
});

test.each([
  [
    'releases:\n    a: minor # x\nmessage: hi\n',
    'releases:\n    a: minor # x\n    z: none\nmessage: hi\n',
  ],
  ['releases:\r\n  a: minor\r\n', 'releases:\r\n  a: minor\r\n  z: none\r\n'],
  ['releases:\n  a: minor', 'releases:\n  a: minor\n  z: none'],
  ['releases: { a: "minor" } # x\n', 'releases: { a: "minor", z: none } # x\n'],
])('%j, with one more entry, is %j', (text, longer) => {
  expect(addEntries(planOf(text), planOf('releases: { z: none }').entries).text).toBe(longer);
});

const pairs = fc
  .uniqueArray(oneOf('a', '"@s/b"', "'c d'", '1.10', 'no', 'message'), { minLength: 2 })
  .chain((names) =>
    fc.tuple(
      ...names.map((name) =>
        join(name, oneOf(': ', ':  '), oneOf('minor', '"Patch"', "'none'", '&x major')),
      ),
    ),
  );
const releases = pairs.chain((all) =>
  oneOf(
    `\n  ${all.join('\n  ')}`,
    ` # why\n    ${all.join(' # so\n\n    # next\n    ')}`,
    ` {${all.join(',')}}`,
    ` { ${all.join(', ')}, }`,
    ` {\n  ${all.join(',\n  ')}\n}`,
  ),
);
const message = oneOf('', 'message: Hi\n', 'message: |\n  a: minor\n\n  # b\n', 'x-by: me\n');
const plans = damaged(
  join(oneOf('', '---\n', '# Kept\n'), message, 'releases:', releases, oneOf('', '\n')),
  [...'{},:#"\' ', '? ', '*x', '\n  ', '!!str ', '>-\n    '],
);

test('property: the yaml library reads just the entries that are kept or added, and the message', () => {
  const read = (text) => {
    const options = { schema: 'failsafe', uniqueKeys: false, merge: true, logLevel: 'error' };
    const documents = parseAllDocuments(text, options);
    assert.ok(documents.every(({ errors }) => errors.length === 0));
    const data = documents.map((one) => one.toJS({ mapAsMap: true })).find((one) => one?.size);
    const bumps = [...data.get('releases')].map(([key, bump]) => [key, bump.trim().toLowerCase()]);
    return { bumps: new Map(bumps), message: data.get('message') || undefined };
  };
  const wanted = (entries, { message }) => ({
    bumps: new Map(entries.map(({ component, bump }) => [component, bump])),
    message,
  });
  const added = planOf('releases: { "@z/z": none }').entries;
  let trimmed = 0;
  fc.assert(
    fc.property(plans, fc.nat(), (text, mask) => {
      const plan = attempt(() => planOf(text));
      // A key that is no scalar has no one spelling.
      if (plan instanceof VpError || plan.entries.some((e) => /^$|[[{:]/.test(e.component))) return;
      const kept = plan.entries.filter((_, index) => mask & (1 << index));
      if (kept.length === 0) return;
      trimmed++;
      assert.deepEqual(read(keepEntries(plan, kept).text), wanted(kept, plan));
      assert.deepEqual(
        read(addEntries(plan, added).text),
        wanted([...plan.entries, ...added], plan),
      );
    }),
  );
  expect(trimmed).toBeGreaterThan(20);
});
