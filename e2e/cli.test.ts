import { version } from '../package.json';
import { Repo } from './support/repo';

const repo = new Repo();

test('--version prints the bare version', async () => {
  expect(await repo.vp('--version')).toMatchObject({ exitCode: 0, stdout: `${version}\n` });
});

test.each([[[]], [['-h']], [['--help']], [['help']]])(
  'vp %j shows help that fits one screen',
  async (args) => {
    const { exitCode, stdout } = await repo.vp(...args);
    const lines = stdout.trimEnd().split('\n');
    expect(exitCode).toBe(0);
    expect(stdout).toContain('Examples:');
    expect(lines.length).toBeLessThanOrEqual(24);
    expect(lines.filter((line) => line.length > 80)).toEqual([]);
  },
);

test.each([
  [['confg', '--json'], 'error: unknown command "confg"\nhint: did you mean "config"?\n'],
  [['config', 'schema', '--hepl'], 'error: unknown flag "--hepl"\nhint: did you mean "--help"?\n'],
  [
    ['config', 'schema', 'x'],
    'error: unexpected argument "x"\nhint: the usage is: vp config schema [flags]\n',
  ],
  [['config', 'schema', '-C'], 'error: -C needs a value\nhint: run "vp config schema --help"\n'],
  [
    ['-C', 'nowhere', 'config', 'schema'],
    'error: nowhere: no such folder\nhint: name a folder that exists\n',
  ],
])('vp %j is a usage error', async (args, stderr) => {
  expect(await repo.vp(...args)).toMatchObject({ exitCode: 2, stdout: '', stderr });
});
