import { testWith } from '../support/tools';
import { createSandbox } from './support/sandbox';

testWith('composer', 'bash')('Composer moves two packages that need each other', async () => {
  const box = await createSandbox();
  const releases = (name: string, needs?: string) =>
    Object.fromEntries(
      ['v1.0.0', 'v1.1.0', 'v1.1.5', 'v2.0.0'].map((version) => {
        const dist = { type: 'zip', url: `${box.url}/never-fetched.zip` };
        return [version, { name, version, dist, require: needs ? { [needs]: version } : {} }];
      }),
    );
  box.routes.set('/packages.json', {
    packages: { 'corp/core': releases('corp/core'), 'corp/ui': releases('corp/ui', 'corp/core') },
  });
  const manifest = (core: string, ui: string) => ({
    'composer.json': JSON.stringify({
      repositories: [{ type: 'composer', url: box.url }, { 'packagist.org': false }],
      config: { 'secure-http': false },
      scripts: { 'post-update-cmd': 'exit 1' },
      require: { php: '>=7.0', 'corp/core': core },
      'require-dev': { 'corp/ui': ui },
    }),
  });
  box.repo.write({
    ...manifest('1.0.0', '1.0.0'),
    '.goupdate.yml': 'extends: [default]\nrules: { composer: { ignore: [other] } }\n',
  });
  await box.must(
    'composer',
    'update',
    '--no-install',
    '--no-autoloader',
    '--no-scripts',
    '--no-audit',
  );
  box.repo.write(manifest('^1.0.0', '~1.0'));

  expect(
    await box.rows('name installed_version major target status', 'update', '-y', '--incremental'),
  ).toEqual([
    'corp/core v1.0.0 v2.0.0 v1.1.0 Updated',
    'corp/ui v1.0.0 v2.0.0 v1.1.0 Updated',
    'php - - - Ignored',
  ]);
  expect(box.repo.snapshot()).toMatchObject(manifest('^1.1.0', '~1.1'));
  expect(await box.rows('installed_version', 'list')).toEqual(['v1.1.0', 'v1.1.0', '-']);
  expect(Object.keys(box.repo.snapshot())).toEqual([
    '.goupdate.yml',
    'composer.json',
    'composer.lock',
  ]);
  await box.must('composer', 'validate', '--no-check-publish', '--check-lock');
});
