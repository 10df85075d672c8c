import { components } from '../support/files';
import { createRepo, Repo } from '../support/repo';
import { expectRefusal, printed } from './support';

const TAGGED = components({ api: 'v1.2.3' }, 'tag: "{component}-v{version}"\n');

test.each([
  [{ VERSION: '1.0.0\n' }, [], '1.0.0'],
  [{ VERSION: 'v1.0.0-rc.1+b5\n' }, [], 'v1.0.0-rc.1+b5'],
  [{ VERSION: 'v1.0.0\n' }, ['-p', 'app2/'], 'app2/1.0.0'],
  [{ VERSION: 'v1.0.0\n' }, ['--prefix='], '1.0.0'],
  [TAGGED, [], 'api-v1.2.3'],
])('%j with %j prints %s, and needs no git', async (files, args, name) => {
  expect(await new Repo(files).vp('tag', ...args)).toMatchObject({
    stdout: `${name}\n`,
    stderr: '',
  });
});

test.each([
  [{}, [], 2, 'no VERSION file'],
  [components({ api: '1.0.0' }), [], 2, 'has no tag template'],
  [TAGGED, ['-p', 'v'], 2, '--prefix does not go with'],
  [TAGGED, ['-m', 'text'], 2, '--message goes with --create'],
  [TAGGED, ['-f'], 2, '--force goes with --create'],
  [TAGGED, ['--create'], 3, 'not in a git repository'],
])('refusal %# is explained', (files, args, exitCode, cause) =>
  expectRefusal(new Repo(files), ['tag', ...args], exitCode, cause),
);

test('a tag is made once on a clean tree, and moves only by force', async () => {
  const repo = await createRepo({ ...TAGGED, '.gitignore': 'ignored\n' });
  const tags = (format: string) => repo.git('tag', '--list', `--format=${format}`);
  repo.write({ ignored: '', 'elsewhere/new': '' });
  await expectRefusal(repo, ['tag', '--create', '--force'], 1, 'not clean: elsewhere/new');
  repo.write({ elsewhere: null });

  const first = await repo.git('rev-parse', 'HEAD');
  expect(await repo.vp('tag', '--create', '-v')).toMatchObject({
    stdout: 'api-v1.2.3\n',
    stderr: `message: Release 1.2.3\ncommit: ${first}\n`,
  });
  await printed(repo.vp('tag', '--create', '--force', '-m', 'Again'));
  await repo.commit();
  await expectRefusal(repo, ['tag', '--create'], 1, 'already exists');
  expect(await tags('%(*objectname) %(contents)')).toBe(`${first} Release 1.2.3`);

  const message = '# 12 is fixed  \n\n\n--force $(x)';
  await printed(repo.vp('tag', '--create', '-f', '-m', message));
  expect(await tags('%(*objectname) %(contents)')).toBe(
    `${await repo.git('rev-parse', 'HEAD')} ${message}`,
  );
});

test("the tagger is git's identity, else the author of HEAD", async () => {
  const repo = await createRepo({ VERSION: '1.0.0\n' });
  const env = { GIT_COMMITTER_NAME: undefined, GIT_COMMITTER_EMAIL: undefined, EMAIL: undefined };
  await printed(repo.vpWith({ env }, 'tag', '--create', '-p', 'a'));
  await repo.git('config', 'user.name', 'Bot');
  await repo.git('config', 'user.email', 'bot@example.com');
  await printed(repo.vpWith({ env }, 'tag', '--create', '-p', 'b'));
  expect(await repo.git('tag', '--list', '--format=%(tag) %(taggername)')).toBe(
    'a1.0.0 Dev\nb1.0.0 Bot',
  );
});

test.each(['-', 'a b', 'a..'])('git gets no tag that starts with %j', async (prefix) => {
  const repo = await createRepo({ VERSION: '1.0.0\n' });
  await expectRefusal(repo, ['tag', '--create', `--prefix=${prefix}`], 2, 'does not allow');
});
