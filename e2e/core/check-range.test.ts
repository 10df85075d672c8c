import { pathToFileURL } from 'node:url';
import { components, createBranch, json } from '../support/files';
import { createRepo, Repo } from '../support/repo';

const FILES = components({ api: '1.2.3' });

test('the base is the first that is given, in the documented order', async () => {
  const repo = await createBranch(FILES);
  // Each ref is one commit behind the last, so the count of changed files tells which is used.
  const refs = ['flag', 'nx', 'origin/pull', 'merge', 'origin/config', 'default'];
  const all = [...refs, 'origin/HEAD', 'origin/main', 'origin/master', 'main', 'master'];
  const fullName = (ref) => `refs/${ref.startsWith('origin/') ? 'remotes' : 'heads'}/${ref}`;
  for (const [index, ref] of all.toReversed().entries()) {
    await repo.git('update-ref', fullName(ref), 'HEAD');
    await repo.commit('Work', { [`api/${index}`]: '' });
  }
  const env = { NX_BASE: 'nx', GITHUB_BASE_REF: 'pull', CI_MERGE_REQUEST_DIFF_BASE_SHA: 'merge' };
  const args = ['--base', 'flag'];
  repo.write({ ...components({ api: '1.2.3' }, 'base: config\n') });
  repo.write({ 'nx.json': json({ defaultBase: 'default' }) });
  const removals = [
    () => args.splice(0),
    ...Object.keys(env).map((name) => () => (env[name] = '')),
    () => repo.write(FILES),
    () => repo.write({ 'nx.json': null }),
    ...all.slice(refs.length).map((ref) => () => repo.git('update-ref', '-d', fullName(ref))),
  ];

  const used = [];
  for (const remove of removals) {
    const { stdout } = await repo.vpWith({ env }, 'check', '--json', '--details', ...args);
    used.push(all[JSON.parse(stdout).files.api.length - 1]);
    await remove();
  }
  expect(used).toEqual(all);
  expect(await repo.vp('check')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('--base'),
  });
});

test('NX_HEAD names the head, unless --head does', async () => {
  const repo = await createBranch(FILES);
  await repo.commit('Work', { 'api/a': '' });
  const check = (...args) => repo.vpWith({ env: { NX_HEAD: 'main' } }, 'check', ...args);
  expect([(await check()).exitCode, (await check('--head', 'work')).exitCode]).toEqual([0, 1]);
});

test('a range that cannot be resolved is never a pass', async () => {
  const repo = await createRepo(FILES);
  await repo.git('checkout', '--quiet', '--orphan', 'unrelated');
  await repo.commit('Another start');
  const before = repo.snapshot();
  for (const [flag, exitCode, message] of [
    ['--base=', 2, '--base is empty'],
    ['--head=', 2, '--head is empty'],
    ['--base=nowhere', 3, '"nowhere"'],
    ['--head=nowhere', 3, '"nowhere"'],
    ['--base=--output=stray', 3, '"--output=stray"'],
    ['--base=main:api', 3, '"main:api"'],
    ['--base=main', 3, 'no merge base'],
  ]) {
    const stderr = expect.stringContaining(message);
    expect(await repo.vp('check', flag)).toMatchObject({ exitCode, stdout: '', stderr });
  }
  expect(repo.snapshot()).toEqual(before);
  expect((await new Repo(FILES).vp('check', '--base', 'main')).exitCode).toBe(3);
});

test('a shallow clone is told to fetch its history', async () => {
  const origin = await createBranch(FILES);
  await origin.commit('Work', { 'api/a': '' });
  const clone = new Repo();
  await clone.git('clone', '--quiet', '--depth=1', pathToFileURL(origin.root).href, '.');
  const refusal = { exitCode: 3, stderr: expect.stringContaining('fetch-depth: 0') };

  expect(await clone.vp('check', '--base', 'main')).toMatchObject(refusal);
  await clone.git('fetch', '--quiet', '--depth=1', 'origin', 'main:refs/remotes/origin/main');
  expect(await clone.vp('check', '--base', 'main')).toMatchObject(refusal);
  await clone.git('fetch', '--quiet', '--unshallow');
  expect((await clone.vp('check', '--base', 'main')).exitCode).toBe(1);
});

test("the user's git settings do not change the result", async () => {
  const below = (files) => Object.entries(files).map(([file, text]) => [`sub/${file}`, text]);
  const repo = await createBranch(Object.fromEntries(below({ ...FILES, 'api/old': 'text\n' })));
  await repo.commit('Work', { 'sub/api/old': null, 'sub/api/é': 'text\n' });
  repo.write({ 'sub/api/untracked': '', 'sub/api/VERSION': '1.3.0\n' });
  const settings = {
    'diff.renames': 'copies',
    'diff.relative': 'true',
    'diff.noprefix': 'true',
    'diff.external': 'false',
    'diff.orderFile': 'missing',
    'diff.autoRefreshIndex': 'false',
    'color.ui': 'always',
    'core.quotePath': 'true',
    'core.abbrev': '4',
    'status.showUntrackedFiles': 'no',
    'log.showSignature': 'true',
  };
  for (const setting of Object.entries(settings)) await repo.git('config', ...setting);

  const { stdout } = await repo.vpWith({ cwd: 'sub' }, 'check', '--json', '--details');
  expect(JSON.parse(stdout).files).toEqual({ api: ['api/old', 'api/untracked', 'api/é'] });
});
