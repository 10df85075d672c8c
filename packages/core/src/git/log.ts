import { fromPrefix, type Repository } from './repository';

export interface LoggedCommit {
  readonly message: string;
  readonly files: readonly string[];
}

/** The commits that `to` has and `from` lacks, oldest first, merges and empty ones aside. Takes hashes. */
export async function commitsBetween(
  repository: Repository,
  from: string,
  to: string,
): Promise<LoggedCommit[]> {
  const input = (
    await repository.run(['rev-list', '--no-merges', '--reverse', to, `^${from}`, '--'])
  ).toString();
  const flags = ['-r', '-z', '--root', '--name-only', '--no-renames', '--encoding=UTF-8'];
  const args = ['diff-tree', '--stdin', ...flags, '--ignore-submodules=none', '--format=%x00/%B'];
  // No file's name is empty or starts with a slash, so that pair of fields opens a commit.
  const records = `\0${(await repository.run(args, { input })).toString()}`.split('\0\0/').slice(1);
  return records.map((record) => {
    const [message = '', ...names] = record.split('\0');
    const files = names.map((name, index) => (index === 0 ? name.replace(/^\n/, '') : name));
    return {
      message: message.trim(),
      files: files.filter((file) => file !== '').map((file) => fromPrefix(repository, file)),
    };
  });
}
