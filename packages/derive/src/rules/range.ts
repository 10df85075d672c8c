import { type Commit, isMerge } from '../history/graph';
import { markAncestors, noMarks } from '../history/walks';
import type { View } from './view';

/** The history less the source and its ancestors, as `git rev-list SOURCE..COMMIT` has it. */
export function rangeFrom({ graph, history }: View, source?: Commit): readonly Commit[] {
  if (source === undefined) return history.commits;
  const released = markAncestors(graph, source);
  return history.commits.filter((commit) => !released[commit]);
}

/** The commits that are in the range of at least one of these sources, in the history's order. */
export function unionOfRanges(view: View, sources: Iterable<Commit | undefined>): Commit[] {
  const wanted = noMarks(view.graph);
  for (const source of new Set(sources))
    for (const commit of rangeFrom(view, source)) wanted[commit] = 1;
  return view.history.commits.filter((commit) => wanted[commit]);
}

/** The range of a component, from the commits that touch it. Merges alone bring nothing new. */
export function ownRange({ graph }: View, touching: readonly Commit[], source?: Commit): Commit[] {
  const released = source === undefined ? noMarks(graph) : markAncestors(graph, source);
  const range = touching.filter((commit) => !released[commit]);
  return range.every((commit) => isMerge(graph, commit)) ? [] : range;
}

/** The part of a range on the commit's first-parent chain, oldest first. */
export function lineOf({ graph, chain }: View, range: readonly Commit[]): Commit[] {
  const inRange = noMarks(graph);
  for (const commit of range) inRange[commit] = 1;
  return chain()
    .filter((commit) => inRange[commit])
    .reverse();
}
