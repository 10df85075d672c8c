import { resolveFrom } from '@vp/core/system';
import { PATHSPEC_ENV, pathspecOf } from './diff';
import { fromPrefix, nulFields, type Repository } from './repository';

/** The bytes of files in a commit; `undefined` for one that it lacks. One git process for all. */
export async function readCommitted(
  repository: Repository,
  commit: string,
  files: readonly string[],
): Promise<Map<string, Buffer | undefined>> {
  const contents = new Map<string, Buffer | undefined>();
  // The request has one name a line; older gits know no other separator.
  const asked = files.filter((file) => !/[\r\n]/.test(file));
  if (asked.length === 0) return contents;
  const input = asked.map((file) => `${commit}:${resolveFrom(repository.prefix, file)}\n`).join('');
  const output = await repository.run(['cat-file', '--batch', '--buffer'], { input });
  let at = 0;
  for (const file of asked) {
    const end = output.indexOf('\n', at);
    const [, type, size] = /^[0-9a-f]+ (\w+) (\d+)$/.exec(output.toString('utf8', at, end)) ?? [];
    const start = end + 1;
    at = size === undefined ? start : start + Number(size) + 1;
    contents.set(file, type === 'blob' ? output.subarray(start, at - 1) : undefined);
  }
  return contents;
}

/** The files beneath a folder in a commit. */
export async function listCommitted(
  repository: Repository,
  commit: string,
  folder: string,
): Promise<string[]> {
  const args = ['ls-tree', '-r', '-z', '--name-only', commit, '--', pathspecOf(repository, folder)];
  const output = await repository.run(args, { env: PATHSPEC_ENV });
  return nulFields(output).map((file) => fromPrefix(repository, file));
}
