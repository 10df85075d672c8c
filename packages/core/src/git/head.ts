import { VpError } from '@vp/core/system';
import { gitFailure, NO_GIT, type Repository } from './repository';

/** The commit that is checked out. */
export interface Head {
  readonly hash: string;
  /** Empty if HEAD is detached. */
  readonly branch: string;
  readonly author: string;
  readonly email: string;
  /** The author date. */
  readonly date: Date;
}

const SHOW = [
  'rev-list',
  '-1',
  '--encoding=UTF-8',
  '--format=%x00%H%x00%an%x00%ae%x00%at',
  'HEAD',
  '--',
];
const BRANCH = ['symbolic-ref', '--quiet', 'HEAD'];

async function askForHead({ tryRun }: Repository): Promise<Head | string> {
  const [shown, ref] = await Promise.all([tryRun(SHOW), tryRun(BRANCH)]);
  if (shown.exitCode !== 0) {
    if (/not a git repository/i.test(shown.stderr)) return 'this folder is not in a git repository';
    const { exitCode } = await tryRun(['rev-parse', '--quiet', '--verify', 'HEAD']);
    if (ref.exitCode === 0 && exitCode === 1) return 'this git repository has no commit';
    throw gitFailure(SHOW, shown);
  }
  if (ref.exitCode !== 0 && ref.exitCode !== 1) throw gitFailure(BRANCH, ref);
  const [, hash = '', author = '', email = '', seconds] = shown.stdout.toString().split('\0');
  const branch = ref.stdout.toString().replace(/^refs\/heads\/|\n$/g, '');
  return { hash, branch, author, email, date: new Date(Number(seconds) * 1000) };
}

/** HEAD, or why there is none: no git, no repository or no commit. Any other failure is exit 3. */
export async function readHead(repository: Repository): Promise<Head | string> {
  try {
    return await askForHead(repository);
  } catch (error) {
    if (error instanceof VpError && error.problems.includes(NO_GIT)) return 'git is not installed';
    throw error;
  }
}
