import fs from 'node:fs';
import { createRepo, Repo } from '../support/repo';
import { deriveWith, failure, variablesIn, versionIn, versionOf } from './support';

/** v1.0.0 on main, one commit more on develop, and another on feature/a. */
async function threeBranches() {
  const repo = await createRepo();
  await repo.git('tag', '-a', '-m', 'Release', 'v1.0.0');
  for (const branch of ['develop', 'feature/a']) {
    await repo.git('switch', '-c', branch);
    await repo.commit(`feat: é on ${branch}`);
  }
  return repo;
}

async function cloneOf(origin: Repo, ...flags: string[]) {
  const clone = new Repo();
  await clone.git('clone', '--no-local', ...flags, origin.root, '.');
  return clone;
}

let origin: Repo;
beforeAll(async () => {
  origin = await threeBranches();
});

test('a detached HEAD takes its branch from CI, else from the remote branches', async () => {
  const repo = await cloneOf(origin);
  const env = { GITHUB_REF: 'refs/pull/7/merge' };
  expect(await versionIn(repo, { env })).toBe('1.1.0-a.1+2');
  await repo.git('switch', '--detach', 'origin/develop');
  expect(await versionIn(repo, { env })).toBe('1.1.0-PullRequest0007.1+1');
  expect(await versionOf(repo)).toBe('1.1.0-alpha.1+1');
});

test('a shallow clone is refused, unless the commit is tagged', async () => {
  const repo = await cloneOf(origin, '--depth=1');
  const result = await deriveWith(repo, {});
  expect(result).toMatchObject(failure(3, 'git fetch --unshallow'));
  expect(result.stderr).toContain('fetch-depth: 0');
  expect(await versionOf(repo, '--allow-shallow')).toBe('1.0.0-a.1+0');
  expect(await versionOf(await cloneOf(origin, '--depth=1', '--branch=v1.0.0'))).toBe('1.0.0');
});

test('a bare clone and a linked work tree give the same version', async () => {
  const bare = await cloneOf(origin, '--bare');
  const linked = new Repo();
  expect(await versionOf(bare, '-b', 'develop')).toBe('1.1.0-alpha.1+1');
  await bare.git('worktree', 'add', linked.root, 'develop');
  expect(await versionOf(linked)).toBe('1.1.0-alpha.1+1');
});

test('a tag of a tag counts; one of a tree, or named like a branch, does no harm', async () => {
  const repo = await threeBranches();
  await repo.git('tag', '-a', '-m', 'Again', 'v2.0.0', 'v1.0.0');
  await repo.git('tag', '-a', '-m', 'Tree', 'v2.1.0-a.9', 'HEAD^{tree}');
  await repo.git('tag', '-a', '-m', 'Tree again', 'v2.1.0-a.8', 'v2.1.0-a.9');
  await repo.git('tag', 'feature/a', 'main');
  await repo.git('pack-refs', '--all');
  expect(await variablesIn(repo, {}, '-b', 'feature/a')).toEqual(await variablesIn(repo, {}));
  expect(await versionOf(repo)).toBe('2.1.0-a.1+2');
});

test('SHA-256 repositories work', async () => {
  const repo = new Repo();
  await repo.git('init', '--object-format=sha256', '--initial-branch=main');
  await repo.commit('Start');
  await repo.commit('feat: x');
  expect(await versionOf(repo)).toBe('1.1.0+1');
});

const SETTINGS = `[color]
  ui = always
[core]
  abbrev = 12
[status]
  showUntrackedFiles = no
  branch = true
  renames = copies
[log]
  showSignature = true
[format]
  pretty = oneline
[i18n]
  logOutputEncoding = UTF-16
`;

test("it only reads, and the user's settings and time zone change nothing", async () => {
  const repo = await threeBranches();
  repo.write({ moved: 'text', forgotten: '', touched: '', '.gitignore': 'out\n' });
  await repo.git('add', '.');
  await repo.must('git', ['commit', '-m', 'Files'], {
    env: { GIT_COMMITTER_DATE: '2031-01-01T23:30:00-03:30' },
  });
  await repo.git('mv', 'moved', 'here');
  await repo.git('rm', '--cached', 'forgotten');
  repo.write({ 'new/a': '', 'new/b c': '', out: '' });
  fs.utimesSync(repo.path('touched'), 1, 1);
  const index = fs.readFileSync(repo.path('.git/index'));

  const plain = await variablesIn(repo, {});
  fs.appendFileSync(repo.path('.git/config'), SETTINGS);

  expect(plain).toMatchObject({ UncommittedChanges: '5', CommitDate: '2031-01-01' });
  expect(await variablesIn(repo, { env: { TZ: 'Asia/Tokyo' } })).toEqual(plain);
  expect(fs.readFileSync(repo.path('.git/index'))).toEqual(index);
});

test('one run starts at most 10 git processes', async () => {
  const repo = await createRepo({ 'vp.yaml': 'infer: manifests\ntag: "{component}@{version}"\n' });
  for (let count = 0; count < 12; count++) {
    await repo.commit('feat: x', { [`c${count}/VERSION`]: '1.0.0\n' });
    await repo.git('tag', '-a', '-m', 'Release', `c${count}@1.0.0`);
    await repo.git('branch', `release/1.${count}`);
  }
  await repo.git('tag', '-a', '-m', 'Nested', 'v1.0.0', 'c0@1.0.0');
  await repo.git('switch', '--detach');
  const env = { GIT_TRACE: repo.path('.git/trace') };

  expect(Object.keys(await variablesIn(repo, { env }, '--all'))).toHaveLength(12);

  expect(repo.read('.git/trace').match(/trace: built-in: /g).length).toBeLessThanOrEqual(10);
});

test('a bare repository inside another is a repository of its own', async () => {
  const outer = await createRepo();
  await outer.git('clone', '--quiet', '--bare', origin.root, 'inner.git');
  expect(await versionOf(outer, '-p', 'inner.git', '-b', 'main')).toBe('1.0.0');
  expect(await versionOf(outer)).not.toBe('1.0.0');
});
