import { components, lines, plan } from '../support/files';
import { Repo, VP } from '../support/repo';
import { testOnPosix } from '../support/tools';

const FILES = {
  ...components({ api: '1.2.3', Web: 'v0.4', docs: '1.0.0', idle: '9.0.0' }),
  ...plan('b', { api: 'patch', docs: 'none' }, 'Fix a typo'),
  ...plan('a', { api: 'minor', Web: 'major' }),
};

test('it lists the plans, and the highest bump of each component', async () => {
  expect((await new Repo(FILES).vp('status', '--details')).stdout).toBe(
    lines(
      'Pending plans:',
      '  a.yaml',
      '    Web: major',
      '    api: minor',
      '  b.yaml',
      '    api: patch',
      '    docs: none',
      '    > Fix a typo',
      '',
      'Resolved bumps:',
      '  Web: major (v0.4 -> v1.0.0)',
      '  api: minor (1.2.3 -> 1.3.0)',
      '  docs: none (1.0.0)',
    ),
  );
});

test('--all lists every component, with no plan too', async () => {
  const repo = new Repo(components({ api: '1.2.3' }));
  expect((await repo.vp('status', '--all')).stdout).toBe(
    lines('No pending plans.', '', 'Resolved bumps:', '  api: none (1.2.3)'),
  );
});

test('a version that cannot be read or bumped is left out, with a warning', async () => {
  const repo = new Repo(FILES);
  repo.write({ 'api/VERSION': null, 'Web/VERSION': 'latest' });
  const { exitCode, stdout, stderr } = await repo.vp('status', '--json');
  expect(exitCode).toBe(0);
  expect(JSON.parse(stdout).resolved.slice(0, 2)).toEqual([
    { component: 'Web', bump: 'major', current: 'latest' },
    { component: 'api', bump: 'minor' },
  ]);
  expect(stderr).toMatch(/^warning: Web\/VERSION:1: "latest".*\nwarning: api\/VERSION: .*\n$/);
});

test.each(['status', 'apply'])('%s stops at a bad plan before any output', async (command) => {
  const repo = new Repo({ ...FILES, ...plan('z', { nobody: 'patch' }) });
  const before = repo.snapshot();
  expect(await repo.vp(command)).toMatchObject({ exitCode: 2, stdout: '' });
  expect(repo.snapshot()).toEqual(before);
});

test('control characters in files do not reach the terminal', async () => {
  const repo = new Repo({ ...FILES, ...plan('c', { api: 'none' }, '"\\e[2Ja\\x9b\\rb\\a"') });
  repo.write({ 'docs/VERSION': '\x1b]0;title\x07v1.0.0' });
  const shown = await repo.vp('status', '--details');
  repo.write(plan('d', { '\\e[2J': 'patch' }));
  const refused = await repo.vp('status');
  expect([shown.exitCode, refused.exitCode]).toEqual([0, 2]);
  expect(shown.stdout + shown.stderr + refused.stderr).not.toMatch(/[\0-\t\v-\x1f\x7f-\x9f]/);
});

testOnPosix('large output survives a slow pipe, and a closed pipe ends quietly', async () => {
  const message = 'x'.repeat(500_000);
  const repo = new Repo({ ...FILES, ...plan('c', { api: 'none' }, message) });
  const pipe = (to) =>
    repo.run('sh', ['-c', `"$0" "$1" status --json | ${to}`, process.execPath, VP]);
  const slow = await pipe('{ dd bs=1 count=1 2>/dev/null; sleep 0.2; cat; }');
  expect(JSON.parse(slow.stdout).pending[2].message).toBe(message);
  expect(await pipe('head -n 1')).toMatchObject({ stdout: '{\n', stderr: '' });
});
