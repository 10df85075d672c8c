import { settingsFrom } from '../testing/model';
import { messageReader } from './asks';

test.each([
  ['Fix(parser): x', '', 'patch'],
  ['feat: x', '', 'minor'],
  ['feat(a(b)): x', '', 'minor'],
  ['feat(): x', '', 'none'],
  ['feat:x', '', 'none'],
  ['feat:\n\nx', '', 'none'],
  ['Tidy\n\nfeat: x', '', 'none'],
  ['ci!: x', '', 'major'],
  ['ci: x\n\nBREAKING-CHANGE: y', '', 'major'],
  ['Tidy\n\nBREAKING CHANGE: y', '', 'none'],
  ['x +semver:feature', '', 'minor'],
  ['bump patch: x +semver: major', '', 'major'],
  ['feat: x +semver: fix', '', 'minor'],
  ['feat!: x\n\nbump skip: y', '', 'skip'],
  ['fix: x +semver: major', 'commit-message-convention: ConventionalCommits', 'patch'],
  ['fix: x +semver: none', 'commit-message-convention: ConventionalCommits', 'skip'],
  ['feat!: x +semver: fix', 'commit-message-convention: bump-directive', 'patch'],
  ['[API] x', "major-version-bump-message: '(?i)\\A\\[api]'", 'major'],
  ['x +semver: minor', "minor-version-bump-message: ''", 'none'],
  ['x #bug', "patch-version-bump-message: '#bug$'", 'patch'],
  ['fix: x +semver: skip', "no-bump-message: ''", 'patch'],
])('%j with {%s} asks for %s', (message, config, ask) => {
  expect(messageReader(settingsFrom(config))(message)).toBe(ask);
});
