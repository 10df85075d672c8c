import { settingsFrom } from '../testing/model';
import { mergedBranch } from './merge-message';

test.each([
  ["Merge branch 'release/1.0' into 'main'", 'release/1.0'],
  ["MERGE TAG 'release/1.0'", 'release/1.0'],
  ['Finish release-1.0', 'release-1.0'],
  ['Merge pull request #1 in A/b from release/1.0 to main', 'release/1.0'],
  ['Pull request #1: Ship\n\nMerge in A/b from release/1.0 to main\n\n* commit', 'release/1.0'],
  ['Merge pull request #1 from acme/release/1.0\n\nGo from a to b', 'release/1.0'],
  ['Merge pull request #1 from release/1.0', 'release/1.0'],
  ["Merge remote-tracking branch 'refs/remotes/origin/release/1.0'", 'release/1.0'],
  ['Merged in release/1.0 (pull request #1)', 'release/1.0'],
  ['Revert "Merge branch \'release/1.0\'"', undefined],
])('%j names %s', (message, branch) => {
  expect(mergedBranch(settingsFrom(), message, false)).toBe(branch);
});

test("the config's formats come first, in their order, in any case, and only for merges", () => {
  const settings = settingsFrom(`merge-message-formats:
    2: '^finish (?<SourceBranch>\\w+)'
    1: '^finish (?<SourceBranch>\\S+/)'`);
  expect(mergedBranch(settings, 'Finish release/1.0', true)).toBe('release');
  expect(mergedBranch(settings, 'Finish release/1.0', false)).toBe('release/1.0');
});
