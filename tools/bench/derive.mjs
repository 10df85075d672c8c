// Times `vp derive` on a large history beside `git rev-list --parents HEAD`, and exits 1 on a
// missed target. Needs a build, and a POSIX system. Usage: derive.mjs [--runs N] [--keep DIR]
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { COMPONENTS, importStream, SIZE } from './derive-history.mjs';

const MAX_MEGABYTES = 500;
const MAX_PROCESSES = 10;
const VP = path.resolve(import.meta.dirname, '../../dist/vp.js');

const options = { runs: { type: 'string', default: '5' }, keep: { type: 'string' } };
const { runs, keep } = parseArgs({ options }).values;
const home = keep ? path.resolve(keep) : fs.mkdtempSync(path.join(os.tmpdir(), 'vp-bench-'));
const cwd = path.join(home, 'repo');
// No CI variable may name the branch, and no git setting may add a commit-graph file.
const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: os.devNull, GIT_CONFIG_NOSYSTEM: '1' };
const git = (args, input) => execFileSync('git', args, { cwd, env, input, encoding: 'utf8' });

const ONE = /^FullSemVer=\d+\.\d+\.\d+\S*\+[1-9]\d*$/m;
const ALL = new RegExp(String.raw`^(c\d+ \d+\.\d+\.\d+\S*\n){${COMPONENTS.length}}$`);
const CASES = [
  { name: 'on main', checkout: ['main'], flags: [], prints: ONE, limit: 3 },
  { name: 'on develop', checkout: ['develop'], flags: [], prints: ONE, limit: 3 },
  { name: 'on a detached HEAD', checkout: ['--detach', 'feature/1'], prints: ONE, limit: 3 },
  {
    name: 'with no version tag',
    flags: ['--config', 'untagged/GitVersion.yml'],
    prints: ONE,
    limit: 3,
  },
  { name: '`--all`', flags: ['--all'], prints: ALL, limit: 8 },
  // The range of that component is the whole history, so git must compare every commit.
  { name: '`--all`, one never tagged', flags: ['--all', '-p', 'untagged'], prints: ALL, limit: 8 },
];

function createRepository() {
  fs.mkdirSync(cwd, { recursive: true });
  git(['init', '--quiet', '--initial-branch', 'main']);
  git(['fast-import', '--quiet'], importStream());
  git(['pack-refs', '--all']);
  git(['reset', '--quiet', '--hard']);
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function time(program, args) {
  const start = performance.now();
  const { status } = spawnSync(program, args, { cwd, env, stdio: ['ignore', 'ignore', 'inherit'] });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} exited ${status}`);
  return performance.now() - start;
}

/** The sum of the resident memory of a process and all beneath it, in MB. */
function treeMegabytes(root) {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' });
  const rows = table
    .trim()
    .split('\n')
    .map((row) => row.trim().split(/\s+/).map(Number));
  const total = (pid) =>
    rows.reduce(
      (sum, [id, parent, rss]) => sum + (id === pid ? rss : parent === pid ? total(id) : 0),
      0,
    );
  return total(root) / 1024;
}

/** One more run, watched too closely to be timed: its output, git processes and peak memory. */
async function observe(args) {
  const trace = path.join(home, 'trace');
  fs.writeFileSync(trace, '');
  const run = promisify(execFile)(process.execPath, args, {
    cwd,
    env: { ...env, GIT_TRACE: trace },
  });
  let megabytes = 0;
  const watch = setInterval(
    () => (megabytes = Math.max(megabytes, treeMegabytes(run.child.pid))),
    10,
  );
  const { stdout } = await run.finally(() => clearInterval(watch));
  const processes = fs.readFileSync(trace, 'utf8').match(/trace: built-in: /g).length;
  return { stdout, megabytes, processes };
}

async function measure({ name, checkout = ['main'], flags = [], prints, limit }) {
  git(['switch', '--quiet', ...checkout]);
  const args = [VP, 'derive', ...flags];
  const { stdout, megabytes, processes } = await observe(args);
  if (!prints.test(stdout)) throw new Error(`unexpected output ${name}:\n${stdout}`);
  // In turns, so that a busy spell slows both.
  const pairs = Array.from({ length: Number(runs) }, () => ({
    floor: time('git', ['rev-list', '--parents', 'HEAD']),
    vp: time(process.execPath, args),
  }));
  const [floor, vp] = ['floor', 'vp'].map((side) => median(pairs.map((pair) => pair[side])));
  const met = vp / floor <= limit && megabytes < MAX_MEGABYTES && processes <= MAX_PROCESSES;
  if (!met) process.exitCode = 1;
  const times = [vp, floor].map((ms) => `${Math.round(ms)} ms`);
  const memory = `${Math.round(megabytes)} MB`;
  return [
    name,
    ...times,
    (vp / floor).toFixed(2),
    limit,
    memory,
    processes,
    met ? 'met' : 'MISSED',
  ];
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

try {
  if (!fs.existsSync(cwd)) createRepository();
  console.log(
    `${SIZE.commits} commits, ${SIZE.tags} tags, ${SIZE.branches} branches, ${COMPONENTS.length} components; ` +
      `median of ${runs}. Memory is vp and its git processes together, sampled with ps. ` +
      `Targets: under ${MAX_MEGABYTES} MB, at most ${MAX_PROCESSES} git processes.\n`,
  );
  const heads = [
    '`vp derive`',
    'Time',
    '`git rev-list`',
    'Ratio',
    'At most',
    'Peak memory',
    'Git processes',
    'Targets',
  ];
  printRow(heads);
  printRow(heads.map(() => '---'));
  for (const each of CASES) printRow(await measure(each));
} finally {
  if (!keep) fs.rmSync(home, { recursive: true, force: true });
}
