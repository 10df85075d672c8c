import { runtimeError } from '@vp/core/system';
import { indexHashes } from './hash-index';

/** A commit's place in the graph, from 0 to its size. */
export type Commit = number;

export interface Graph {
  readonly size: number;
  readonly find: (hash: string) => Commit | undefined;
  readonly hash: (commit: Commit) => string;
  /** The committer date, in seconds. */
  readonly date: (commit: Commit) => number;
  /** The first parent is number 0. */
  readonly parent: (commit: Commit, nth: number) => Commit | undefined;
  /** Without its final newline. */
  readonly message: (commit: Commit) => string;
}

/** What makes `git rev-list` print the records that `parseGraph` reads. */
export const GRAPH_FLAGS = ['--timestamp', '--parents', '--encoding=UTF-8', '--format=%B%x00'];

const [NUL, LF, CR, SPACE, ZERO] = [0, 10, 13, 32, 48];

const at = (numbers: ArrayLike<number>, index: number): number => numbers[index] ?? 0;

/** For each record of `DATE commit HASH PARENT...\nMESSAGE\0\n`, its date and three offsets. */
function scanRecords(output: Buffer) {
  const dates: number[] = [];
  const hashStarts: number[] = [];
  const headerEnds: number[] = [];
  const messageEnds: number[] = [];
  for (let offset = 0; offset < output.length; offset += '\0\n'.length) {
    let date = 0;
    for (; at(output, offset) > SPACE; offset++) date = date * 10 + (at(output, offset) - ZERO);
    dates.push(date);
    hashStarts.push(offset + ' commit '.length);
    headerEnds.push((offset = output.indexOf(LF, offset)));
    messageEnds.push((offset = output.indexOf(NUL, offset)));
    if (offset < 0) throw runtimeError({ message: 'git rev-list printed an incomplete record' });
  }
  return {
    dates: new Float64Array(dates),
    hashStarts: new Uint32Array(hashStarts),
    headerEnds: new Uint32Array(headerEnds),
    messageEnds: new Uint32Array(messageEnds),
  };
}

/** Hashes and messages stay in git's output, and become strings only when a rule reads them. */
export function parseGraph(output: Buffer): Graph {
  const { dates, hashStarts, headerEnds, messageEnds } = scanRecords(output);
  const size = dates.length;
  // 40 digits with SHA-1, and 64 with SHA-256.
  const width = output.toString('latin1', hashStarts[0], headerEnds[0]).search(/ |$/);
  const findAt = indexHashes(output, hashStarts, width);

  // The parents of a commit are `edges` from its `firstEdges` up to the next commit's.
  const edges: Commit[] = [];
  const firstEdges = new Int32Array(size + 1);
  for (let commit = 0; commit < size; commit++) {
    for (
      let start = at(hashStarts, commit) + width + 1;
      start < at(headerEnds, commit);
      start += width + 1
    ) {
      const parent = findAt(output, start);
      if (parent !== undefined) edges.push(parent);
    }
    firstEdges[commit + 1] = edges.length;
  }

  return {
    size,
    find: (hash) => findAt(Buffer.from(hash, 'latin1'), 0),
    hash: (commit) =>
      output.toString('latin1', at(hashStarts, commit), at(hashStarts, commit) + width),
    date: (commit) => at(dates, commit),
    parent(commit, nth) {
      const edge = at(firstEdges, commit) + nth;
      return edge < at(firstEdges, commit + 1) ? edges[edge] : undefined;
    },
    message(commit) {
      const start = at(headerEnds, commit) + 1;
      let end = at(messageEnds, commit);
      if (end > start && output[end - 1] === LF) end -= output[end - 2] === CR ? 2 : 1;
      return output.toString('utf8', start, end);
    },
  };
}

export const isMerge = (graph: Graph, commit: Commit): boolean =>
  graph.parent(commit, 1) !== undefined;

export function parentsOf(graph: Graph, commit: Commit): Commit[] {
  const parents: Commit[] = [];
  for (let parent; (parent = graph.parent(commit, parents.length)) !== undefined;)
    parents.push(parent);
  return parents;
}
