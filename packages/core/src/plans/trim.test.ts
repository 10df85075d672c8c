import { PLAN_FILE, sourceOf } from '@vp/core/system';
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
