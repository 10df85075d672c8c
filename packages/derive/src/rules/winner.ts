import type { Bump } from '@vp/core/versions';
import { readDate } from '../config/dates';
import type { Commit } from '../history/graph';
import { bumped, compare, type Version } from '../version';
import type { Candidate } from './candidates';
import type { View } from './view';

export interface Ranked extends Candidate {
  readonly rank: Version;
  /** The key of the config that drops it. */
  readonly droppedBy?: string;
}

export interface Contest {
  readonly candidates: readonly Ranked[];
  readonly winner: Ranked;
  /** An exact candidate that has the winner's rank. */
  readonly exact?: Ranked;
}

function dropRule({ graph, settings: { ignore } }: View): (source: Commit) => string | undefined {
  const hashes = (ignore.sha ?? []).map((hash) => hash.toLowerCase());
  const before = readDate(ignore['commits-before'] ?? '') ?? -Infinity;
  return (source) => {
    if (hashes.some((hash) => graph.hash(source).startsWith(hash))) return 'ignore.sha';
    return graph.date(source) < before ? 'ignore.commits-before' : undefined;
  };
}

function displaces({ graph }: View, next: Ranked, best: Ranked): boolean {
  const order = compare(next.rank, best.rank);
  if (order !== 0 || next.source === undefined || best.source === undefined) return order > 0;
  return graph.date(next.source) < graph.date(best.source);
}

/** `rise` lifts the rank of a rising candidate. The fallback enters only if no other is left. */
export function chooseWinner(
  view: View,
  offered: readonly Candidate[],
  rise: Bump,
  fallback: () => Candidate,
): Contest {
  const dropOf = dropRule(view);
  const candidates = offered.map((candidate): Ranked => ({
    ...candidate,
    rank: bumped(candidate.version, candidate.kind === 'rising' ? rise : 'none'),
    droppedBy: candidate.source === undefined ? undefined : dropOf(candidate.source),
  }));
  const left = candidates.filter(({ droppedBy }) => droppedBy === undefined);
  if (left.length === 0) {
    const last = fallback();
    for (const list of [candidates, left]) list.push({ ...last, rank: last.version });
  }
  const winner = left.reduce((best, next) => (displaces(view, next, best) ? next : best));
  const exact = left.find(({ kind, rank }) => kind === 'exact' && compare(rank, winner.rank) === 0);
  return { candidates, winner, exact };
}
