// A toy package manager in shell: `deps.txt` declares, `deps.lock` locks, a folder outside publishes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLEAN_ENV, type FileMap, Repo, VP } from '../../support/repo';
import { rowsOf } from './sandbox';

const RULE = String.raw`rules:
  toy:
    manager: toy
    include: ['**/deps.txt']
    extraction: { pattern: '(?m)^(?P<name>\S+) (?P<version>\S+)$' }
    lock_files: [{ files: [deps.lock], extraction: { pattern: '(?m)^(?P<n>\S+) (?P<version>\S+)$' } }]
    outdated: { commands: 'cat "$OUTSIDE"/{{package}}', format: raw }
    update: { commands: sh "$OUTSIDE/relock" }
`;

// It cannot resolve 6.6.6, and spoils the lock file when it tries.
const RELOCK = `echo relock "$@" >>"$OUTSIDE/log"
tr -d '^~' <deps.txt >deps.lock
if grep -q 6.6.6 deps.txt; then echo torn >deps.lock; echo 'no such version' >&2; exit 1; fi
`;

export class Toy {
  readonly repo: Repo;
  /** The registry and the logs, which are no part of the project. */
  readonly outside: Repo;

  /** Every package is declared as ^1.0.0, and the registry has the version given for it. */
  constructor(published: Record<string, string>, config = '', files: FileMap = {}) {
    const lines = (range: string) =>
      Object.keys(published)
        .map((name) => `${name} ${range}\n`)
        .join('');
    this.outside = new Repo({ ...published, relock: RELOCK, log: '' });
    this.repo = new Repo({
      'toy.yml': RULE,
      '.goupdate.yml': `extends: [toy.yml]\n${config}`,
      'deps.txt': lines('^1.0.0'),
      'deps.lock': lines('1.0.0'),
      ...files,
    });
  }

  get env() {
    return { OUTSIDE: this.outside.root };
  }

  log = () => this.outside.read('log').split('\n').slice(0, -1);
  deps = (...args: string[]) => this.repo.vpWith({ env: this.env }, 'deps', ...args);

  /** Updates without asking, across majors too. */
  async update(...args: string[]) {
    const result = await this.deps('update', '--yes', '--major', '--json', ...args);
    return { ...result, statuses: result.stdout ? rowsOf(result.stdout, 'name status') : [] };
  }

  /** Starts an update, and returns once a command has written its id to `$OUTSIDE/pid`. */
  async startUpdate() {
    const options = { cwd: this.repo.root, env: { ...CLEAN_ENV, ...this.env } };
    const child = spawn(process.execPath, [VP, 'deps', 'update', '-y'], {
      ...options,
      stdio: 'ignore',
    });
    const ended = once(child, 'exit');
    while (!(this.outside.exists('pid') && this.outside.read('pid').endsWith('\n'))) {
      if (child.exitCode !== null) throw new Error(`vp exited ${child.exitCode}`);
      await sleep(20);
    }
    return { child, ended, pid: Number(this.outside.read('pid')) };
  }

  /** A dead process that nothing has reaped yet does not count. */
  async isRunning(pid = Number(this.outside.read('pid'))) {
    const { stdout } = await this.outside.run('ps', ['-o', 'stat=', '-p', `${pid}`]);
    return /^\s*[^Z\s]/.test(stdout);
  }
}
