import { findBranch, sortRefs } from './refs';

const refs = sortRefs(
  [
    'refs/heads/main',
    'refs/heads/origin/odd',
    'refs/remotes/acme/develop',
    'refs/remotes/origin/HEAD',
    'refs/remotes/origin/develop',
    'refs/remotes/origin/main',
    'refs/remotes/pull/12/merge',
    'refs/remotes/team/eu/feature/a',
    'refs/tags/main',
  ].map((name) => ({ name, hash: name })),
  ['team/eu'],
);

test('a remote-tracking branch takes a name that is free, origin first', () => {
  expect(refs.branches.map(({ name, hash }) => [name, hash])).toEqual([
    ['develop', 'refs/remotes/origin/develop'],
    ['feature/a', 'refs/remotes/team/eu/feature/a'],
    ['main', 'refs/heads/main'],
    ['origin/odd', 'refs/heads/origin/odd'],
    ['pull/12/merge', 'refs/remotes/pull/12/merge'],
  ]);
});

test.each([
  ['main', 'main', 'refs/heads/main'],
  ['origin/main', 'main', 'refs/remotes/origin/main'],
  ['acme/develop', 'develop', 'refs/remotes/acme/develop'],
  ['origin/odd', 'origin/odd', 'refs/heads/origin/odd'],
  ['pull/12/merge', 'pull/12/merge', 'refs/remotes/pull/12/merge'],
  ['origin/new', 'new', undefined],
  ['feature/new', 'feature/new', undefined],
  ['origin/HEAD', 'HEAD', undefined],
])('-b %s is the branch %s', (typed, name, hash) => {
  expect(findBranch(refs, typed)).toEqual({ name, hash });
});
