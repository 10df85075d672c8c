// Times Nx with and without vp's plugin in a generated workspace, and vp's gate beside Nx's own.
// Exits 1 on a missed target. Needs a build. Usage: nx.mjs [--runs N] [--projects N] [--keep DIR]
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';

const ROOT = path.resolve(import.meta.dirname, '../..');
const NX_PACKAGE = path.join(ROOT, 'node_modules/nx');
const nxManifest = JSON.parse(fs.readFileSync(path.join(NX_PACKAGE, 'package.json'), 'utf8'));
const NX = path.join(NX_PACKAGE, nxManifest.bin.nx);
const CHANGED = 50;

const { runs, projects, keep } = parseArgs({
  options: {
    runs: { type: 'string', default: '7' },
    projects: { type: 'string', default: '1000' },
    keep: { type: 'string' },
  },
}).values;
const home = keep ? path.resolve(keep) : fs.mkdtempSync(path.join(os.tmpdir(), 'vp-bench-'));
const names = Array.from({ length: Number(projects) }, (_, index) => `p${index}`);
const changed = names.filter((_, index) => index % Math.ceil(names.length / CHANGED) === 0);

const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(CI|CI_.*|GITHUB_.*|NX_.*|GIT_.*)$/.test(name),
    ),
  ),
  GIT_CONFIG_GLOBAL: os.devNull,
  GIT_CONFIG_NOSYSTEM: '1',
  NO_COLOR: '1',
  NX_DAEMON: 'false',
  NX_NO_CLOUD: 'true',
  NX_TUI: 'false',
  NX_DEFAULT_OUTPUT_STYLE: 'static-failures-only',
  DO_NOT_TRACK: '1',
};

/** npm packages that each depend on one other, and a branch that changes some and plans them all. */
function createWorkspace(name, nxJson, planFile, plan) {
  const cwd = path.join(home, name);
  const put = (file, content) => {
    fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    const text = typeof content === 'string' ? content : JSON.stringify(content, undefined, 2);
    fs.writeFileSync(path.join(cwd, file), `${text}\n`);
  };
  const identity = ['-c', 'user.name=Dev', '-c', 'user.email=dev@example.com'];
  const git = (...args) => execFileSync('git', [...identity, ...args], { cwd, env });
  const commit = () => {
    git('add', '--all');
    git('commit', '--quiet', '--message', 'Change');
  };
  if (fs.existsSync(cwd)) return cwd;

  put('.gitignore', 'node_modules\n.nx/cache\n.nx/workspace-data');
  put('package.json', { name: 'bench', private: true, workspaces: ['packages/*'] });
  put('nx.json', { analytics: false, neverConnectToCloud: true, ...nxJson });
  names.forEach((project, index) => {
    const dependencies = index === 0 ? {} : { [names[index >> 3]]: '^1.0.0' };
    put(`packages/${project}/package.json`, { name: project, version: '1.0.0', dependencies });
    put(`packages/${project}/src/index.js`, `export const name = '${project}';`);
  });
  git('init', '--quiet', '--initial-branch', 'main');
  commit();
  git('switch', '--quiet', '--create', 'change');
  for (const project of changed) put(`packages/${project}/src/index.js`, 'export {};');
  put(planFile, plan);
  commit();
  fs.mkdirSync(path.join(cwd, 'node_modules'));
  fs.symlinkSync(NX_PACKAGE, path.join(cwd, 'node_modules/nx'), 'junction');
  return cwd;
}

function installVp(cwd) {
  for (const name of ['package.json', 'dist'])
    fs.cpSync(path.join(ROOT, name), path.join(cwd, 'node_modules/vp', name), { recursive: true });
}

/** The milliseconds of one run, which must succeed and print what shows that it did the work. */
function time({ cwd, args, prints }) {
  const start = performance.now();
  const options = { cwd, env, encoding: 'utf8', maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(process.execPath, [NX, ...args], options);
  const elapsed = performance.now() - start;
  if (status === 0 && stdout.includes(prints)) return elapsed;
  throw new Error(`nx ${args.join(' ')} exited ${status}\n${stdout.slice(-2000)}${stderr}`);
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function compare(name, sides, limit) {
  // The first run of each fills Nx's caches. Then they take turns, so that a busy spell slows both.
  sides.forEach(time);
  const pairs = Array.from({ length: Number(runs) }, () => sides.map(time));
  const [vp, other] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  const met = vp / other <= limit;
  if (!met) process.exitCode = 1;
  const times = [vp, other].map((ms) => `${Math.round(ms)} ms`);
  return [name, ...times, (vp / other).toFixed(2), limit.toFixed(2), met ? 'met' : 'MISSED'];
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

try {
  const bumps = changed.map((name) => `${name}: patch`);
  const withVp = createWorkspace(
    'with-vp',
    { plugins: ['vp/plugin'] },
    '.version-plans/change.yaml',
    ['releases:', ...bumps].join('\n  '),
  );
  installVp(withVp);
  const without = createWorkspace(
    'without',
    { release: { projects: ['*'], projectsRelationship: 'independent', versionPlans: true } },
    '.nx/version-plans/change.md',
    ['---', ...bumps, '---', '', 'A change.'].join('\n'),
  );
  console.log(
    `Nx ${nxManifest.version} without its daemon, ${names.length} projects, ` +
      `${changed.length} of them changed and planned; median of ${runs}.\n`,
  );
  const heads = ['Comparison', 'With vp', 'Nx alone', 'Ratio', 'At most', 'Target'];
  printRow(heads);
  printRow(heads.map(() => '---'));

  const show = ['show', 'projects'];
  const listing = [
    { cwd: withVp, args: show, prints: 'vp-workspace' },
    { cwd: without, args: show, prints: names.at(-1) },
  ];
  printRow(compare('`nx show projects`', listing, 1.25));
  const gates = [
    {
      cwd: withVp,
      args: ['run-many', '-t', 'vp-check', '--base=main'],
      prints: `Successfully ran target vp-check for ${names.length + 1} projects`,
    },
    {
      cwd: without,
      args: ['release', 'plan:check', '--base=main'],
      prints: 'has pending bumps',
    },
  ];
  printRow(compare('`nx run-many -t vp-check` and `nx release plan:check`', gates, 1));
} finally {
  if (!keep) fs.rmSync(home, { recursive: true, force: true });
}
