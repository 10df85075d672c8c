import { versionText } from '../version';
import { byPrefix, byTemplate, versionInName } from './tags';

const shown = (version) => version && versionText(version);

test.each([
  ['[vV]', 'V1.2', '1.2.0'],
  ['[vV]', '1.2.3', undefined],
  ['[vV]', 'app-v1.2.3', undefined],
  ['[vV]', 'v9.x', undefined],
  ['[vV]?', '1.2.3', '1.2.3'],
  ['', '1.2.3', '1.2.3'],
  ['^v', 'v1.2.3', '1.2.3'],
  ['v|version-', 'version-1.2.3', '1.2.3'],
  ['s3-v', 's3-v1.2.3', '1.2.3'],
  ['\\w*', 'v10.2.3', '10.2.3'],
  ['(?i)APP/', 'app/1.2.3-rc.1', '1.2.3-rc.1'],
])('with the prefix %s, the tag %s is %s', (prefix, tag, version) => {
  expect(shown(byPrefix(prefix)(tag))).toBe(version);
});

test.each([
  ['{component}@{version}', '', 'api@1.2.3', '1.2.3'],
  ['{component}@{version}', '', 'api@v1.2.3', undefined],
  ['{component}@{version}', 'v', 'api@v1.2.3', '1.2.3'],
  ['{component}@{version}', 'v', 'api@1.2.3', '1.2.3'],
  ['{component}@{version}', '', 'my-api@1.2.3', undefined],
  ['api.v{version}', '', 'api-v1.2.3', undefined],
  ['v{version}-api', 'v', 'v1.2.3-rc.1-api', '1.2.3-rc.1'],
  ['v{version}', '', 'v1.2.3rc1', '1.2.3-rc.1'],
  ['latest', '', 'latest', undefined],
])('with the template %s and the file prefix "%s", %s is %s', (template, prefix, tag, version) => {
  expect(shown(byTemplate(template, 'api', prefix)(tag))).toBe(version);
});

test.each([
  ['release-1.3', '1.3.0'],
  ['releases/v2', '2.0.0'],
  ['release/sprint-42', '42.0.0'],
  ['release/1.0/2.0', '1.0.0'],
  ['release/1.3.0-rc', undefined],
  ['release/1.2.3.4', undefined],
  ['release/a-b-1.0', undefined],
])('the version in the name %s is %s', (name, version) => {
  expect(shown(versionInName(name, '[vV]'))).toBe(version);
});
