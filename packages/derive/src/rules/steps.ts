// The rules in their order, from candidates to a version.
import { compareNumbers } from '@vp/core/versions';
import type { Commit } from '../history/graph';
import { releaseOf, type Version } from '../version';
import { type Bumped, bumpsEachCommit, bumpWinner } from './bump';
import { allCandidates, fallback, tagCandidates } from './candidates';
import { withPreRelease } from './pre-release';
import { lineOf, ownRange, rangeFrom } from './range';
import type { VersionTag } from './tags';
import type { View } from './view';
import { chooseWinner, type Contest } from './winner';

/** How an untagged commit came by its version. */
export interface Workings {
  readonly view: View;
  readonly contest: Contest;
  /** The commits whose messages count. */
  readonly read: readonly Commit[];
  /** Absent if the range of a component is empty. */
  readonly bump?: Bumped;
  /** Present if it lifted the version. */
  readonly floor?: Version;
}

export interface Derivation {
  readonly version: Version;
  /** The hash of the commit that the count starts from. */
  readonly source?: string;
  readonly count: number;
  /** The version is one that exists already, so the count is no build metadata. */
  readonly asItStands: boolean;
  readonly why: Workings | { readonly tag: string };
}

export function fromOwnTag({ name, hash, version }: VersionTag): Derivation {
  return { version, source: hash, count: 0, asItStands: true, why: { tag: name } };
}

function measure(view: View, range: readonly Commit[]): { count: number; read: readonly Commit[] } {
  const counted = view.type.mode === 'Mainline' ? lineOf(view, range) : range;
  return { count: counted.length, read: bumpsEachCommit(view) ? counted : range };
}

function conclude(why: Workings, count: number, tags: readonly VersionTag[]): Derivation {
  const {
    view,
    contest: { winner },
  } = why;
  const source = winner.source === undefined ? undefined : view.graph.hash(winner.source);
  const next = why.floor ?? why.bump?.version;
  const version = next ? withPreRelease(view, next, { winner, count, tags }) : winner.version;
  return { version, source, count, asItStands: !next, why };
}

export function deriveRepository(view: View, tags: readonly VersionTag[]): Derivation {
  const version = view.settings['base-version'];
  const contest = chooseWinner(view, allCandidates(view, tags), view.defaultBump.bump, () =>
    fallback(view, { version, kind: 'steady', origin: 'base-version' }),
  );
  const { count, read } = measure(view, rangeFrom(view, contest.winner.source));
  return conclude({ view, contest, read, bump: bumpWinner(view, contest, read) }, count, tags);
}

export interface ComponentVersions {
  readonly tags: readonly VersionTag[];
  /** What its version file says. */
  readonly current: Version;
  /** What `vp apply` would leave there. Absent if the commit is not HEAD. */
  readonly floor?: Version;
}

export function componentContest(view: View, { tags, current }: ComponentVersions): Contest {
  return chooseWinner(view, tagCandidates(view, tags), 'none', () =>
    fallback(view, { version: current, kind: 'exact', origin: 'the version file' }),
  );
}

/** `touching` holds the commits that change the component's files, at least those of its range. */
export function deriveComponent(
  view: View,
  component: ComponentVersions,
  contest: Contest,
  touching: readonly Commit[],
): Derivation {
  const range = ownRange(view, touching, contest.winner.source);
  const { count, read } = measure(view, range);
  const bump = range.length > 0 ? bumpWinner(view, contest, read) : undefined;
  const { version } = bump ?? contest.winner;
  const floor =
    component.floor && compareNumbers(component.floor, version) > 0
      ? releaseOf(component.floor)
      : undefined;
  return conclude({ view, contest, read, bump, floor }, count, component.tags);
}
