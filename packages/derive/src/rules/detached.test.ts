import { sortRefs } from '../history/refs';
import { history, settingsFrom } from '../testing/model';
import { branchContaining, branchFromCi } from './detached';

test.each([
  [{ CHANGE_ID: '8', GITHUB_REF: 'refs/heads/a' }, 'pull/8/merge'],
  [{ CI_MERGE_REQUEST_IID: '1', CHANGE_ID: '8' }, 'pull/1/merge'],
  [{ TRAVIS_PULL_REQUEST: 'false', TRAVIS_BRANCH: 'a' }, 'a'],
  [{ GITHUB_REF: 'refs/pull/3/merge' }, 'pull/3/merge'],
  [{ BUILD_SOURCEBRANCH: 'refs/heads/origin/a', GIT_BRANCH: 'b' }, 'origin/a'],
  [{ GITHUB_REF: '', GIT_BRANCH: 'refs/remotes/origin/a' }, 'a'],
  [{ GITHUB_REF: 'refs/tags/x', BRANCH_NAME: 'nightly', GIT_BRANCH: 'origin/a' }, 'a'],
  [{ GITHUB_REF: 'refs/heads/nightly' }, 'nightly'],
  [{ BRANCH_NAME: 'nightly' }, undefined],
])('%j names %s', (env, name) => {
  expect(branchFromCi(env, [{ name: 'nightly', hash: '' }])?.name).toBe(name);
});

test.each([
  ['on develop; commit; on feature/a; commit', 0, 'main'],
  ['on develop; commit; on feature/a; commit', 1, 'develop'],
  ['on feature/b; commit; on feature/a; commit', 1, 'feature/a'],
  ['on side; commit; on main; merge side', 1, 'main'],
  ['on side; commit; drop side', 1, 'HEAD'],
])('after "%s", commit %i is on %s', (script, nth, name) => {
  const model = history(script);
  const graph = model.graph();
  const { branches } = sortRefs(
    [...model.refs].map(([name, hash]) => ({ name, hash })),
    [],
  );
  const commit = graph.find(model.commits[nth].hash);
  expect(branchContaining(settingsFrom(), graph, branches, commit).name).toBe(name);
});
