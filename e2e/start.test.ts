import fs from 'node:fs';
import path from 'node:path';
import { components, plan } from './support/files';
import { Repo, ROOT, VP } from './support/repo';

test('V8 takes the bytecode that the build has saved', async () => {
  const script = `const { BYTECODE_FILE, compileCli } = require(process.argv[1]);
    compileCli(fs.readFileSync(BYTECODE_FILE)).cachedDataRejected`;
  const options = { env: { NODE_OPTIONS: '' } };
  expect((await new Repo().must(process.execPath, ['-p', script, VP], options)).trim()).toBe(
    'false',
  );
});

test.each([
  ['missing', (file) => fs.rmSync(file)],
  ['of another kind', (file) => fs.writeFileSync(file, 'x'.repeat(100))],
])('vp runs where its bytecode is %s', async (_, spoil) => {
  const repo = new Repo(components({ api: '1.2.3' }));
  fs.cpSync(path.join(ROOT, 'dist'), repo.path('dist'), { recursive: true });
  spoil(
    repo.path(`dist/${fs.readdirSync(repo.path('dist')).find((name) => name.endsWith('.bin'))}`),
  );
  expect(await repo.must(process.execPath, ['dist/vp.js', 'status', '--all'])).toContain('1.2.3');
});

test('a workspace large enough for V8 to be tuned is released without a word from it', async () => {
  const versions = Array.from({ length: 600 }, (_, index) => [`component-${index}`, '1.0.0']);
  const repo = new Repo({
    ...components(Object.fromEntries(versions)),
    ...plan('a', { 'component-599': 'minor' }),
  });
  expect(repo.read('vp.yaml').length).toBeGreaterThan(30_000);
  expect(await repo.vp('apply')).toMatchObject({ exitCode: 0, stderr: '' });
  expect(repo.read('component-599/VERSION')).toContain('1.1.0');
});
