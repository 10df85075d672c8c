import path from 'node:path';
import { inFolder, isOutside } from '@vp/core/system';
import { PATHSPEC_ENV, pathspecOf } from './diff';
import { fromPrefix, nulFields, type Repository } from './repository';

// For each `commit:path` git reads the folders above it again, which is slow when they are large.
const MAX_ASKED_BY_PATH = 50;

/** What to ask git for, to get each path in a commit. */
async function objectNames(
  repository: Repository,
  commit: string,
  paths: readonly string[],
): Promise<(string | undefined)[]> {
  // A request has one name a line.
  if (paths.length <= MAX_ASKED_BY_PATH && !paths.some((path) => /[\r\n]/.test(path))) {
    return paths.map((path) => (isOutside(path) ? undefined : `${commit}:${path}`));
  }
  const hashes = new Map<string, string | undefined>();
  for (const entry of nulFields(await repository.run(['ls-tree', '-r', '-z', commit]))) {
    const tab = entry.indexOf('\t');
    hashes.set(entry.slice(tab + 1), entry.slice(0, tab).split(' ')[2]);
  }
  return paths.map((path) => hashes.get(path));
}

/** The bytes of files in a commit; `undefined` for one that it lacks. At most two git processes. */
export async function readCommitted(
  repository: Repository,
  commit: string,
  files: readonly string[],
): Promise<Map<string, Buffer | undefined>> {
  const paths = files.map((file) => path.posix.normalize(inFolder(repository.prefix, file)));
  const names = await objectNames(repository, commit, paths);
  const contents = new Map<string, Buffer | undefined>(files.map((file) => [file, undefined]));
  const input = names.map((name) => (name === undefined ? '' : `${name}\n`)).join('');
  if (input === '') return contents;
  const output = await repository.run(['cat-file', '--batch', '--buffer'], { input });
  let at = 0;
  for (const file of files.filter((_, index) => names[index] !== undefined)) {
    const end = output.indexOf('\n', at);
    const [, type, size] = /^[0-9a-f]+ (\w+) (\d+)$/.exec(output.toString('utf8', at, end)) ?? [];
    const start = end + 1;
    at = size === undefined ? start : start + Number(size) + 1;
    if (type === 'blob') contents.set(file, output.subarray(start, at - 1));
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
