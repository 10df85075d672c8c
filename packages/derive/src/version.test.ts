import fc from 'fast-check';
import semver from 'semver';
import { bumped, compare, readVersion, versionText } from './version';

test.each([
  ['1', '1.0.0', '', undefined],
  ['1.10', '1.10.0', '', undefined],
  ['01.002.3.4', '1.2.3', '', undefined],
  ['1.2.3-beta.4+x', '1.2.3-beta.4', 'beta', 4n],
  ['1.2.3-4', '1.2.3-4', '', 4n],
  ['1.2.3-rc1', '1.2.3-rc1', 'rc1', undefined],
  ['1.2.3-a.1.b', '1.2.3-a.1.b', 'a.1.b', undefined],
  ['1.2.3-a_b..007.01', '1.2.3-a-b.7.1', 'a-b.7', 1n],
  ['1.2.3-', '1.2.3', '', undefined],
  ['1.2.3-ci.20260101120000123', '1.2.3-ci.20260101120000123', 'ci', 20260101120000123n],
])('%s is read as %s', (typed, text, label, number) => {
  const version = readVersion(typed);
  expect([versionText(version), version.label, version.number]).toEqual([text, label, number]);
});

test.each(['', 'v1', '1.x', '1.2.3.4.5', '1.2.3rc1', '1234567890123456'])(
  '"%s" is no version',
  (typed) => {
    expect(readVersion(typed)).toBeUndefined();
  },
);

test('versions compare by numbers, release, label and number', () => {
  const rising =
    '1.9.0 2.0.0-7 2.0.0-alpha 2.0.0-Alpha.2 2.0.0-alpha.10 2.0.0-BETA.1 2.0.0 10.0.0'.split(' ');
  expect(rising.toReversed().map(readVersion).sort(compare).map(versionText)).toEqual(rising);
});

test.each([
  ['1.3.0-beta.1', 'patch', '1.3.0'],
  ['1.3.0-beta.1', 'minor', '1.3.0'],
  ['1.3.0-beta.1', 'major', '2.0.0'],
  ['1.3.0-beta.1', 'none', '1.3.0-beta.1'],
  ['1.3.2', 'minor', '1.4.0'],
])('%s + %s is %s', (from, bump, to) => {
  expect(versionText(bumped(readVersion(from), bump))).toBe(to);
});

test('any pre-release is read as valid SemVer', () => {
  const suffix = fc.string({ unit: fc.constantFrom(...'00017..-_aZé😀+') });
  fc.assert(
    fc.property(suffix, (typed) => {
      const text = versionText(readVersion(`1.2.3-${typed}`));
      expect(semver.valid(text)).toBe(text);
    }),
  );
});
