import path from 'node:path';
import {
  ancestors,
  type Context,
  type Environment,
  errorCode,
  errorMessage,
  type Problem,
  type ProcessResult,
  relative,
  runProcess,
  runtimeError,
  type VpError,
} from '@vp/core/system';

export interface GitOptions {
  readonly input?: string;
  readonly env?: Environment;
}

/** Git, for the repository that holds a folder. */
export interface Repository {
  /** The top of the work tree, where git runs. */
  readonly top: string;
  /** The folder's path from the top; empty if it is the top. */
  readonly prefix: string;
  /** Standard output. A failure is exit 3, with git's message. */
  readonly run: (args: readonly string[], options?: GitOptions) => Promise<Buffer>;
  /** For a command whose failure is an answer. Rejects only if git cannot start. */
  readonly tryRun: (args: readonly string[], options?: GitOptions) => Promise<ProcessResult>;
}

/** By these git knows a bare repository, which may lie inside another's work tree. */
const BARE = ['HEAD', 'objects', 'refs'];

const QUIET = { LC_ALL: 'C', GIT_OPTIONAL_LOCKS: '0', GIT_TERMINAL_PROMPT: '0' };

export const NO_GIT: Problem = {
  message: 'cannot run git: it is not installed',
  hint: 'put git on the PATH',
};

export function gitFailure(args: readonly string[], { stderr }: ProcessResult): VpError {
  if (/not a git repository/i.test(stderr)) {
    const hint = 'run this in a clone of the repository, or run "git init"';
    return runtimeError({ message: 'this folder is not in a git repository', hint });
  }
  const command = args.find((arg) => /^[a-z][a-z-]*$/.test(arg)) ?? '';
  const [cause, ...rest] = stderr.trim().split(/\s*\n\s*/);
  const hint = rest.length > 0 ? rest.join(' ') : undefined;
  return runtimeError({ message: `git ${command} failed: ${cause ?? ''}`, hint });
}

export function openRepository(context: Context, folder: string): Repository {
  // A hook sets GIT_DIR, and git then takes the folder that it runs in for the top.
  const has = (at: string, name: string): boolean => context.files.exists(path.join(at, name));
  const isTop = (at: string): boolean => has(at, '.git') || BARE.every((name) => has(at, name));
  const top = ancestors(folder).find(isTop) ?? folder;
  const tryRun: Repository['tryRun'] = async (args, { input, env } = {}) => {
    try {
      return await runProcess(context, 'git', args, { cwd: top, env: { ...QUIET, ...env }, input });
    } catch (error) {
      if (errorCode(error) === 'ENOENT') throw runtimeError(NO_GIT);
      throw runtimeError({ ...NO_GIT, message: `cannot run git: ${errorMessage(error)}` });
    }
  };
  const run: Repository['run'] = async (args, options) => {
    const result = await tryRun(args, options);
    if (result.exitCode !== 0) throw gitFailure(args, result);
    return result.stdout;
  };
  return { top, prefix: relative(top, folder), run, tryRun };
}

export const linesOf = (output: Buffer): string[] => output.toString().split('\n').slice(0, -1);

/** The fields of output that git ends with NUL under `-z`. */
export const nulFields = (output: Buffer): string[] => output.toString().split('\0').slice(0, -1);

/** A path that git printed, as seen from the repository's folder. */
export function fromPrefix({ prefix, top }: Repository, file: string): string {
  if (prefix === '') return file;
  if (file.startsWith(`${prefix}/`)) return file.slice(prefix.length + 1);
  return relative(`${top}/${prefix}`, `${top}/${file}`);
}
