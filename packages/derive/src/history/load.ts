// Every question that derive asks of git. Each takes a fixed number of processes.
import {
  BUFFERED,
  linesOf,
  nulFields,
  readObjects,
  type Repository,
  resolveCommits,
  visitChanges,
} from '@vp/core/git';
import { unique } from '@vp/core/system';
import { type Commit, type Graph, GRAPH_FLAGS, parseGraph } from './graph';
import { type Ref, type Refs, sortRefs } from './refs';

export interface Clone {
  readonly shallow: boolean;
  readonly hasWorkTree: boolean;
}

export async function loadClone(repository: Repository): Promise<Clone> {
  const args = ['rev-parse', '--is-shallow-repository', '--is-inside-work-tree'];
  const [shallow, inside] = linesOf(await repository.run(args));
  return { shallow: shallow === 'true', hasWorkTree: inside === 'true' };
}

const REF_FORMAT =
  '%(HEAD)%00%(refname)%00%(objecttype)%00%(objectname)%00%(*objecttype)%00%(*objectname)';

export async function loadRefs(repository: Repository): Promise<Refs> {
  const [listing, remotes] = await Promise.all([
    repository.run([
      'for-each-ref',
      `--format=${REF_FORMAT}`,
      'refs/heads',
      'refs/remotes',
      'refs/tags',
    ]),
    repository.run(['remote']),
  ]);
  const rows = linesOf(listing).map((line) => {
    const [mark, name = '', type, hash = '', taggedType, taggedHash = ''] = line.split('\0');
    const target = type === 'tag' ? { type: taggedType, hash: taggedHash } : { type, hash };
    return { isHead: mark === '*', name, ...target };
  });
  // Before 2.45, git looks through one tag only.
  const nested = rows.filter(({ type }) => type === 'tag');
  const peeled =
    nested.length > 0
      ? await resolveCommits(
          repository,
          nested.map(({ hash }) => hash),
        )
      : [];
  const refs: Ref[] = [
    ...rows.filter(({ type }) => type === 'commit'),
    ...nested.flatMap(({ name }, index) => (peeled[index] ? { name, hash: peeled[index] } : [])),
  ];
  return sortRefs(refs, linesOf(remotes), rows.find(({ isHead }) => isHead)?.name);
}

/** A moment, and the minutes by which the committer's clock was ahead of UTC. */
export interface CommitDate {
  readonly seconds: number;
  readonly offset: number;
}

export interface DatedCommit {
  readonly hash: string;
  readonly date: CommitDate;
}

function dateIn(object: string): CommitDate {
  const committer = /\ncommitter ([^\n]*)/.exec(object)?.[1] ?? '';
  const [, seconds = 0, sign, hours = 0, minutes = 0] =
    /> *(\d+)(?: ([-+])(\d+)(\d\d))?/.exec(committer) ?? [];
  const offset = Number(hours) * 60 + Number(minutes);
  return { seconds: Number(seconds), offset: sign === '-' ? -offset : offset };
}

/** The commit of each revision, or `undefined` for one that names none. */
export async function loadCommits(
  repository: Repository,
  revisions: readonly string[],
): Promise<(DatedCommit | undefined)[]> {
  // In `:/text`, all is text.
  const asked = revisions.map((typed) => (typed.startsWith(':/') ? typed : `${typed}^{commit}`));
  const objects = await readObjects(repository, asked);
  return objects.map((object) =>
    object?.type === 'commit'
      ? { hash: object.hash, date: dateIn(object.bytes.toString('latin1')) }
      : undefined,
  );
}

/** The number of staged, changed and untracked files. A rename is two. */
export async function countUncommitted(repository: Repository): Promise<number> {
  // To look inside a submodule would take one more process for each.
  const flags = ['--no-renames', '--untracked-files=all', '--ignore-submodules=dirty'];
  const output = await repository.run(['status', '--porcelain=v1', '-z', '--no-branch', ...flags]);
  // A file that was removed from the index but is still there is listed twice.
  return unique(nulFields(output).map((entry) => entry.slice('XY '.length))).length;
}

/** The commits that these hashes lead to. */
export async function loadGraph(repository: Repository, tips: readonly string[]): Promise<Graph> {
  const input = `${unique(tips).join('\n')}\n`;
  const args = ['rev-list', ...GRAPH_FLAGS, '--stdin'];
  return parseGraph(await repository.run(args, { input, env: BUFFERED }));
}

/** Calls `visit` with each file in which a commit differs from its first parent. */
export function visitFirstParentChanges(
  repository: Repository,
  graph: Graph,
  commits: readonly Commit[],
  visit: (commit: Commit, file: string) => void,
): Promise<void> {
  const pairs = commits.map((commit) => {
    const parent = graph.parent(commit, 0);
    return `${graph.hash(commit)}${parent === undefined ? '' : ` ${graph.hash(parent)}`}`;
  });
  return visitChanges(repository, pairs, (index, file) => {
    const commit = commits[index];
    if (commit !== undefined) visit(commit, file);
  });
}
