// One file at a time. What the languages make of the text is in languages.test.ts.
import fs from 'node:fs';
import { createRepo, Repo } from '../support/repo';
import { testOnPosix } from '../support/tools';
import { expectRefusal, printed } from './support';

test('a file is written only when it is wrong, and does not make itself dirty', async () => {
  const repo = await createRepo({ VERSION: '1.0.0\n', 'src/main.c': '' });
  const emit = ['-C', 'src', 'emit', '-t', '{{Version}}{{Dirty}}', '-o', 'gen/v.txt'];
  await expectRefusal(
    repo,
    [...emit, '--check'],
    1,
    'src/gen/v.txt: this generated file is missing',
  );
  expect(await repo.vp(...emit)).toMatchObject({ stdout: '', stderr: 'wrote src/gen/v.txt\n' });
  expect(repo.read('src/gen/v.txt')).toBe('1.0.0');

  fs.utimesSync(repo.path('src/gen/v.txt'), 1, 1);
  await printed(repo.vp(...emit));
  await printed(repo.vp(...emit, '--check'));
  expect(fs.statSync(repo.path('src/gen/v.txt')).mtimeMs).toBe(1000);
  repo.write({ VERSION: '1.0.1\n' });
  await expectRefusal(repo, [...emit, '--check'], 1, 'out of date');
});

test('an output may lie outside the repository', async () => {
  const [repo, build] = [await createRepo({ VERSION: '1.0.0\n' }), new Repo()];
  await printed(repo.vp('emit', '-t', '{{Major}}', '-o', build.path('gen/major')));
  expect(build.snapshot()).toEqual({ 'gen/major': '1' });
});

test.each([
  [['-t', '{{X}}', '-o', 'out.txt'], '"$'],
  [['-f', 'in.json.tmpl', '-o', 'out.txt'], '\\"$ "$'],
  [['-f', 'in.json.tmpl', '-o', 'out.kt'], '\\"\\$ "$'],
  [['json', '-f', 'in.json.tmpl', '-o', 'out.kt'], '\\"$ "$'],
])('%j escapes for the format, else the output, else the template', async (args, text) => {
  const repo = new Repo({ VERSION: '1.0.0\n', 'in.json.tmpl': '{{X}} {{{X}}}' });
  await printed(repo.vp('emit', ...args, '--set', 'X="$'));
  expect(repo.read(args.at(-1)!)).toBe(text);
});

test.each(['utf8', 'utf16le'] as const)(
  'a template in %s with a BOM gives plain UTF-8',
  async (encoding) => {
    const template = Buffer.from('\ufeffé {{Major}}\r\n', encoding);
    const repo = new Repo({ VERSION: '1.0.0\n', template });
    expect((await repo.vp('emit', '-f', 'template')).stdout).toBe('é 1\r\n');
  },
);

test('a dumped template gives what its format gives', async () => {
  const repo = await createRepo({ VERSION: '1.0.0\n' });
  await printed(repo.vp('emit', 'dump', 'rust', '-o', 'v.rs.tmpl'));
  expect(repo.read('v.rs.tmpl')).toContain('"{{Version}}"');
  expect(await repo.vp('emit', '-f', 'v.rs.tmpl')).toEqual(await repo.vp('emit', 'rust'));
});

const project = () =>
  new Repo({
    VERSION: '1.0.0\n',
    '.versionator.yaml': '',
    'a.tmpl': '\n{{Mjaor}}',
    'old.txt': 'keep',
  });

test.each([
  ['', 'nothing to emit'],
  ['py', 'did you mean "python"?'],
  ['dump cobol', 'the formats are python, js'],
  ['python --check', 'add --output'],
  ['python --all', '--all takes no format'],
  ['-o old.txt', 'nothing to write'],
  ['-t x -f a.tmpl', 'do not go together'],
  ['-f b.tmpl', '"b.tmpl" does not exist'],
  ['-f a.tmpl -o old.txt', 'a.tmpl:2: unknown variable "Mjaor"'],
  ['-f a.tmpl -o ./a.tmpl', 'would overwrite a template'],
  ['-t x -o VERSION', 'would overwrite a version file'],
  ['dump c -o VERSION', 'would overwrite a version file'],
  ['-t x -o .versionator.yaml', 'would overwrite the configuration'],
  ['-t x -o out/', 'names the folder "out/"'],
  ['-f .', 'names the folder "."'],
  ['-t x -o .git/config', 'inside .git'],
])('vp emit %s is a usage error', (command, cause) =>
  expectRefusal(project(), `emit ${command}`.trim().split(' '), 2, cause),
);

test('--check creates no version', () =>
  expectRefusal(new Repo(), ['emit', 'c', '-o', 'v.c', '--check'], 2, 'no VERSION file'));

testOnPosix('a symlink does not hide that the output is the version file', async () => {
  const repo = project();
  fs.symlinkSync('VERSION', repo.path('link'));
  await expectRefusal(repo, ['emit', '-t', 'x', '-o', 'link'], 2, 'would overwrite a version file');
});

testOnPosix('a pipe is not replaced', async () => {
  const repo = project();
  await repo.must('mkfifo', ['pipe']);
  expect(await repo.vp('emit', '-t', 'x', '-o', 'pipe')).toMatchObject({ exitCode: 2 });
  expect(fs.statSync(repo.path('pipe')).isFIFO()).toBe(true);
});
