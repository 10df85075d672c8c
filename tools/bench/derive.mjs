// `vp derive` on a large history, beside `git rev-list --parents HEAD`.
import { execFile, execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { createScratch, VP } from '../scratch.mjs';
import { COMPONENTS, importStream, SIZE } from './derive-history.mjs';
import { atMost, duration, inTurns, judged, run, startTable, timeOf } from './measure.mjs';

const MAX_MEGABYTES = 500;
const MAX_PROCESSES = 10;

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

/** One more run, watched too closely to be timed: its git processes and peak memory. */
async function observe({ home, cwd, env }, [program, ...args]) {
  const trace = path.join(home, 'trace');
  fs.writeFileSync(trace, '');
  const running = promisify(execFile)(program, args, { cwd, env: { ...env, GIT_TRACE: trace } });
  let megabytes = 0;
  const sample = () => (megabytes = Math.max(megabytes, treeMegabytes(running.child.pid)));
  const watch = setInterval(sample, 10);
  await running.finally(() => clearInterval(watch));
  const processes = fs.readFileSync(trace, 'utf8').match(/trace: built-in: /g).length;
  return { megabytes: Math.round(megabytes), processes };
}

export default async function derive({ runs }) {
  const scratch = createScratch();
  scratch.git(['fast-import', '--quiet'], importStream());
  scratch.git(['pack-refs', '--all']);
  scratch.git(['reset', '--quiet', '--hard']);
  const title = `\`vp derive\`, ${SIZE.commits} commits`;
  const printRow = startTable([title, 'vp', '`git rev-list`', 'Ratio', 'Memory', 'Git processes']);
  for (const { name, checkout = ['main'], flags = [], prints, limit } of CASES) {
    scratch.git(['switch', '--quiet', ...checkout]);
    const command = [process.execPath, VP, 'derive', ...flags];
    const { megabytes, processes } = await observe(scratch, command);
    const [vp, floor] = inTurns(runs, [
      () => timeOf(scratch, command, (text) => prints.test(text)),
      () => run(scratch, ['git', 'rev-list', '--parents', 'HEAD']).ms,
    ]);
    printRow([
      name,
      duration(vp),
      duration(floor),
      atMost(vp / floor, limit),
      judged(`${megabytes} MB`, `< ${MAX_MEGABYTES}`, megabytes < MAX_MEGABYTES),
      judged(processes, `≤ ${MAX_PROCESSES}`, processes <= MAX_PROCESSES),
    ]);
  }
  scratch.remove();
}
