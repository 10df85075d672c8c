import { bumpVersion, formatVersion, parseVersion } from './version';

test.each([
  ['1.2.3', 'minor', '1.3.0'],
  ['v0.4.1', 'major', 'v1.0.0'],
  ['1.2', 'patch', '1.2.1'],
  ['1.2.3-rc.1', 'patch', '1.2.3'],
  ['1.3.0-rc.1', 'minor', '1.3.0'],
  ['1.2.3rc1', 'minor', '1.3.0'],
  ['1.0-SNAPSHOT', 'patch', '1.0.0'],
] as const)('%s + %s is %s', (current, bump, next) => {
  expect(formatVersion(bumpVersion(parseVersion(current)!, bump))).toBe(next);
});
