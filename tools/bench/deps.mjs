// Times the lookups of `vp deps outdated`, and counts the processes of `vp deps list`. Exits 1 on a
// missed target. Needs a build, and a POSIX system. Usage: deps.mjs [--runs N]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';

const VP = path.resolve(import.meta.dirname, '../../dist/vp.js');
const LOOKUPS = 200;
const WAIT_MS = 100;
const MANIFESTS = 1000;
const DEPENDENCIES = 10;

const { runs } = parseArgs({ options: { runs: { type: 'string', default: '3' } } }).values;
const home = fs.mkdtempSync(path.join(os.tmpdir(), 'vp-bench-'));
const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: os.devNull, GIT_CONFIG_NOSYSTEM: '1' };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function createRepository(name, files) {
  const root = path.join(home, name);
  for (const [file, content] of files) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), content);
  }
  execFileSync('git', ['init', '--quiet'], { cwd: root, env });
  execFileSync('git', ['add', '--all'], { cwd: root, env });
  return root;
}

/** One run, which must give `count` entries of this status. Returns its milliseconds. */
function run(cwd, command, count, status, nodeFlags = []) {
  const args = [...nodeFlags, VP, 'deps', command, '--json'];
  const start = performance.now();
  const stdout = execFileSync(process.execPath, args, { cwd, env, maxBuffer: Infinity });
  const elapsed = performance.now() - start;
  const found = JSON.parse(stdout).packages.filter((entry) => entry.status === status).length;
  if (found !== count) throw new Error(`${command} gave ${found} entries ${status}, not ${count}`);
  return elapsed;
}

// Every asynchronous way to start a process goes through the first, and the others are these.
const COUNTER = `const processes = require('node:child_process');
let count = 0;
const counted = (owner, name) => {
  const start = owner[name];
  owner[name] = function (...args) { count++; return start.apply(this, args); };
};
counted(processes.ChildProcess.prototype, 'spawn');
for (const name of ['spawnSync', 'execSync', 'execFileSync']) counted(processes, name);
process.on('exit', () => require('node:fs').writeFileSync(__filename + '.count', String(count)));
`;

/** The median time, and the processes that one more run starts. */
function measure(...args) {
  const elapsed = times(Number(runs), () => run(...args)).sort((a, b) => a - b);
  const counter = path.join(home, 'counter.cjs');
  fs.writeFileSync(counter, COUNTER);
  run(...args, ['--require', counter]);
  const processes = Number(fs.readFileSync(`${counter}.count`, 'utf8'));
  return { ms: Math.round(elapsed[elapsed.length >> 1]), processes };
}

function measureLookups() {
  const commands = `sleep ${WAIT_MS / 1000}; echo 1.1.0 # {{package}}`;
  const rules = { requirements: { outdated: { commands, format: 'raw' } } };
  const root = createRepository('lookups', [
    ['.goupdate.yml', JSON.stringify({ extends: ['default'], rules })],
    ['requirements.txt', times(LOOKUPS, (index) => `p${index}==1.0.0\n`).join('')],
  ]);
  return measure(root, 'outdated', LOOKUPS, 'Outdated');
}

/** As one workspace with one lock file, or each manifest with its own. */
function measureList(count, shared) {
  const names = times(DEPENDENCIES, (index) => `d${index}`);
  const dependencies = Object.fromEntries(names.map((name) => [name, '^1.0.0']));
  const locked = names.map((name) => [`node_modules/${name}`, { version: '1.0.0' }]);
  const lock = JSON.stringify({ lockfileVersion: 3, packages: Object.fromEntries(locked) });
  const root = createRepository(`list-${count}-${shared}`, [
    ['package.json', JSON.stringify({ workspaces: shared ? ['packages/*'] : [] })],
    ...times(count, (i) => [
      `packages/p${i}/package.json`,
      JSON.stringify({ name: `p${i}`, dependencies }),
    ]),
    ...(shared
      ? [['package-lock.json', lock]]
      : times(count, (i) => [`packages/p${i}/package-lock.json`, lock])),
  ]);
  return measure(root, 'list', count * DEPENDENCIES, 'LockFound');
}

try {
  const limit = (LOOKUPS * WAIT_MS) / 4;
  const lookups = measureLookups();
  const one = measureList(1, false).processes;
  const rows = [
    [
      `\`outdated\`, ${LOOKUPS} lookups of ${WAIT_MS} ms`,
      lookups,
      `under ${limit} ms`,
      lookups.ms < limit,
    ],
    ...[true, false].map((shared) => {
      const result = measureList(MANIFESTS, shared);
      const name = `\`list\`, ${MANIFESTS} manifests, ${shared ? 'one lock file' : 'a lock file each'}`;
      return [
        name,
        result,
        `as many processes as for one manifest (${one})`,
        result.processes <= one,
      ];
    }),
  ];
  console.log('| `vp deps` | Median | Processes | Target | Met |\n| --- | --- | --- | --- | --- |');
  for (const [name, { ms, processes }, target, met] of rows) {
    console.log(`| ${name} | ${ms} ms | ${processes} | ${target} | ${met ? 'yes' : 'NO'} |`);
    if (!met) process.exitCode = 1;
  }
} finally {
  fs.rmSync(home, { recursive: true, force: true });
}
