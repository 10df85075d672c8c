import fs from 'node:fs';
import { json } from '../support/files';
import { Repo, ROOT } from '../support/repo';

export const MANIFEST = JSON.parse(fs.readFileSync(`${ROOT}/package.json`, 'utf8'));
export const QUIET_NPM = ['--no-audit', '--no-fund', '--no-update-notifier'];

/** Packs a copy of the build: some releases of npm would rebuild dist/ under the other tests. */
export async function pack() {
  const copy = new Repo({ 'package.json': json({ ...MANIFEST, scripts: {} }) });
  for (const name of [...MANIFEST.files, 'README.md', 'LICENSE'])
    fs.cpSync(`${ROOT}/${name}`, copy.path(name), { recursive: true });
  return copy.path((await copy.must('npm', ['pack', '--silent', ...QUIET_NPM])).trim());
}

/** A project with nothing installed but the tarball. */
export async function installTarball() {
  const project = new Repo({ 'package.json': json({ name: 'app', private: true }) });
  await project.must('npm', [
    'install',
    '--offline',
    '--ignore-scripts',
    ...QUIET_NPM,
    await pack(),
  ]);
  return project;
}
