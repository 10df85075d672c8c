import { settingsFrom } from '../testing/model';
import { requireType } from './branch-type';
import { labelOf } from './pre-release';

test.each([
  ['main', '', ''],
  ['support/1.x', 'support: { tag: lts }', ''],
  ['development', '', 'alpha'],
  ['releases/1.0', '', 'beta'],
  ['features/a.b_c', '', 'a-b-c'],
  ['bugfix/hotfix/a', '', 'hotfix-a'],
  ['feature/é😀$&', '', '----'],
  ['feature/000', '', '0'],
  ['pull/7/merge', '', 'PullRequest0007'],
  ['pr/next', '', 'PullRequest'],
  ['pr/7', "pull-request: { tag: '' }", ''],
  ['feature/007', "feature: { tag: 'dev.{BranchName}' }", 'dev.7'],
  ['feature/a', 'feature: { tag: useBranchName }', 'a'],
  ['feature/a', "feature: { tag: 'my build' }", 'my-build'],
  ['feature/T-12', "feature: { tag: t, tag-number-pattern: 'T-(?P<number>\\d+)' }", 't0012'],
  ['feature/a', 'early: { regex: a, priority: 50, tag: early }', 'early'],
  ['feature/a', 'late: { regex: a, priority: 50, tag: late }', 'a'],
])('%s with {%s} has the label "%s"', (branch, types, label) => {
  expect(labelOf(requireType(settingsFrom(`branches: { ${types} }`), branch).type, branch)).toBe(
    label,
  );
});
