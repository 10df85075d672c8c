// A real Nx workspace. It has vp as its tarball installs it, and no @nx/devkit.
import fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { installTarball } from '../package/tarball';
import { json } from '../support/files';
import { createRepo, type Env, type FileMap, type Repo, ROOT } from '../support/repo';

const NX_JSON = { analytics: false, neverConnectToCloud: true, plugins: ['vp/plugin'] };

export const nxJson = (settings = {}) => ({ 'nx.json': json({ ...NX_JSON, ...settings }) });

/** web depends on api, agent is a crate, and docs has no version. There is no vp.yaml. */
export const PROJECTS = {
  'packages/api/package.json': json({ name: 'api', version: '1.2.3' }),
  'packages/web/package.json': json({
    name: 'web',
    version: '0.4.1',
    dependencies: { api: '~1.2.3' },
  }),
  'crates/agent/project.json': json({ name: 'agent' }),
  'crates/agent/Cargo.toml': '[package]\nname = "acme-agent"\nversion = "0.9.0"\n',
  'docs/project.json': json({ name: 'docs', targets: { build: { command: 'echo built' } } }),
};

let installed: Promise<Repo> | undefined;

async function install(repo: Repo, nxPackage: string) {
  const modules = (await (installed ??= installTarball())).path('node_modules');
  fs.cpSync(modules, repo.path('node_modules'), { recursive: true, verbatimSymlinks: true });
  fs.symlinkSync(nxPackage, repo.path('node_modules/nx'), 'junction');
  const { bin } = JSON.parse(repo.read('node_modules/nx/package.json'));
  return path.join(nxPackage, bin.nx);
}

/** Keeps Nx offline and inside the workspace, and makes it print as it does in CI. */
const envFor = (repo: Repo): Env => ({
  DO_NOT_TRACK: '1',
  NX_NO_CLOUD: 'true',
  NX_USE_LOCAL: 'true',
  NX_DAEMON: 'false',
  NX_ISOLATE_PLUGINS: 'false',
  NX_TUI: 'false',
  NX_DEFAULT_OUTPUT_STYLE: 'static-failures-only',
  NX_CACHE_DIRECTORY: repo.path('.nx/cache'),
  NX_WORKSPACE_DATA_DIRECTORY: repo.path('.nx/workspace-data'),
});

/** Nx's default, a process for each plugin, which doubles the cost of a run. */
export const ISOLATED = { NX_ISOLATE_PLUGINS: undefined };

interface Setup {
  env?: Env;
  /** The folder of another release of Nx. */
  nxPackage?: string;
}

/** These files on main, and the branch `work` checked out. */
export async function createWorkspace(start: FileMap = PROJECTS, setup: Setup = {}) {
  const repo = await createRepo({
    '.gitignore': 'node_modules\n.nx\n',
    'package.json': json({ name: 'acme', private: true, workspaces: ['packages/*'] }),
    ...nxJson(),
    ...start,
  });
  await repo.git('switch', '--quiet', '--create', 'work');
  const script = await install(repo, setup.nxPackage ?? path.join(ROOT, 'node_modules/nx'));
  const env = { ...envFor(repo), ...setup.env };

  /** Runs a command line, given as words or as text. `failed` lists the tasks that failed. */
  async function nx(command: string | string[], more?: Env) {
    const args = typeof command === 'string' ? command.split(' ') : command;
    const options = { env: { ...env, ...more } };
    const { exitCode, stdout, stderr } = await repo.run(
      process.execPath,
      [script, ...args],
      options,
    );
    const output = stripVTControlCharacters(stdout + stderr);
    const failed = output.split('Failed tasks:')[1]?.match(/(?<=^ *- )\S+:\S+$/gm) ?? [];
    return { exitCode, stdout, output, failed: [...failed].sort() };
  }

  /** The output of a command that must succeed. */
  async function mustNx(command: string | string[], more?: Env) {
    const { exitCode, output } = await nx(command, more);
    if (exitCode === 0) return output;
    throw new Error(`nx ${command} exited ${exitCode}\n${output}`);
  }

  const projects = async (flags: string) =>
    JSON.parse((await nx(`show projects --json ${flags}`)).stdout).sort();

  const files = () =>
    Object.fromEntries(
      Object.entries(repo.snapshot()).filter(([file]) => !file.startsWith('.nx/')),
    );

  const plans = () =>
    Object.entries(files()).flatMap(([file, text]) =>
      file.startsWith('.version-plans/') ? text : [],
    );

  return { repo, script, env, nx, mustNx, projects, files, plans };
}
