import { gitFailure, type Repository } from './repository';

export const SHALLOW_HINT =
  'this is a shallow clone: fetch the history with "git fetch --unshallow", ' +
  'or set "fetch-depth: 0" on actions/checkout ("GIT_DEPTH: 0" on GitLab)';

/** The input of `git cat-file`. There a name cannot be taken for an option. */
export const batchOf = (names: readonly string[]): string =>
  names.map((name) => `${name.replace(/[\r\n\0]/g, ' ')}\n`).join('');

/** The commit of each ref, or `undefined` for one that names none. One git process for all. */
export async function resolveCommits(
  repository: Repository,
  refs: readonly string[],
): Promise<(string | undefined)[]> {
  const input = batchOf(refs.map((ref) => `${ref}^{commit}`));
  const output = await repository.run(['cat-file', '--batch-check=%(objectname)'], { input });
  const lines = output.toString().split('\n');
  return refs.map((_, index) => /^[0-9a-f]{40,}$/.exec(lines[index] ?? '')?.[0]);
}

/** Takes hashes. `undefined` if the two share no history. */
export async function mergeBase(
  repository: Repository,
  a: string,
  b: string,
): Promise<string | undefined> {
  if (a === b) return a;
  const args = ['merge-base', a, b];
  const result = await repository.tryRun(args);
  if (result.exitCode === 0) return result.stdout.toString().trim();
  if (result.exitCode === 1) return undefined;
  throw gitFailure(args, result);
}

export async function isShallow(repository: Repository): Promise<boolean> {
  const output = await repository.run(['rev-parse', '--is-shallow-repository']);
  return output.toString().trim() === 'true';
}
