// Which commit is meant, and on which branch.
import { type Repository, SHALLOW_HINT } from '@vp/core/git';
import {
  type Context,
  quoted,
  runtimeError,
  suggest,
  usageError,
  type VpError,
} from '@vp/core/system';
import type { Settings } from './config/settings';
import type { Commit, Graph } from './history/graph';
import {
  type Clone,
  type DatedCommit,
  loadClone,
  loadCommits,
  loadGraph,
  loadRefs,
} from './history/load';
import { findBranch, type Ref, type Refs } from './history/refs';
import { branchContaining, branchFromCi, type BranchName } from './rules/detached';

export interface Target {
  readonly branch?: string;
  readonly commit?: string;
}

export interface Checkout extends Clone {
  readonly repository: Repository;
  readonly refs: Refs;
  readonly commit: DatedCommit;
  readonly isHead: boolean;
}

function unknown(what: string, typed: string, hint: string, { shallow }: Clone): VpError {
  return runtimeError({
    message: `unknown ${what} ${quoted(typed)}`,
    hint: shallow ? SHALLOW_HINT : hint,
  });
}

function revisionOf({ branch, commit }: Target, refs: Refs, clone: Clone): string {
  if (commit !== undefined || branch === undefined) return commit ?? 'HEAD';
  const { hash } = findBranch(refs, branch);
  if (hash !== undefined) return hash;
  const known = [...refs.branches.map(({ name }) => name), ...refs.tracking.keys()];
  const hint = suggest(
    branch,
    known,
    'fetch it, or add "-c HEAD" to give this commit that branch name',
  );
  throw unknown('branch', branch, hint, clone);
}

export function checkTarget(target: Target): void {
  for (const flag of ['branch', 'commit'] as const) {
    if (target[flag] === '')
      throw usageError({
        message: `--${flag} is empty`,
        hint: `name a ${flag}, or leave the flag out`,
      });
  }
}

export async function loadCheckout(repository: Repository, target: Target): Promise<Checkout> {
  const [clone, refs] = await Promise.all([loadClone(repository), loadRefs(repository)]);
  const [commit, head] = await loadCommits(repository, [revisionOf(target, refs, clone), 'HEAD']);
  if (commit) return { ...clone, repository, refs, commit, isHead: commit.hash === head?.hash };
  if (target.commit !== undefined)
    throw unknown('commit', target.commit, 'check the revision, or fetch it', clone);
  throw runtimeError({ message: 'this branch has no commit yet', hint: 'make a first commit' });
}

/** The graph, and the commit's place in it. */
export interface Placed {
  readonly graph: Graph;
  readonly commit: Commit;
}

/** Reads all that the commit, the branches and these tags lead to. */
export async function loadHistory(
  { repository, refs, commit }: Checkout,
  tags: readonly Ref[],
): Promise<Placed> {
  const graph = await loadGraph(
    repository,
    [commit, ...refs.branches, ...tags].map(({ hash }) => hash),
  );
  const place = graph.find(commit.hash);
  if (place === undefined)
    throw runtimeError({ message: `git rev-list left out the commit ${commit.hash}` });
  return { graph, commit: place };
}

/** Asks for the history only as a last resort, so that a tagged commit can do without. */
export async function nameBranch(
  { env }: Context,
  settings: Settings,
  { refs }: Checkout,
  { branch }: Target,
  history: () => Promise<Placed>,
): Promise<BranchName> {
  if (branch !== undefined) return { name: findBranch(refs, branch).name, reason: 'from --branch' };
  if (refs.checkedOut !== undefined) return { name: refs.checkedOut, reason: 'checked out' };
  const named = branchFromCi(env, refs.tags);
  if (named) return named;
  const { graph, commit } = await history();
  return branchContaining(settings, graph, refs.branches, commit);
}

export function shallowError(): VpError {
  const message = 'the history is cut short, so a version from it could be wrong';
  return runtimeError({
    message,
    hint: `${SHALLOW_HINT}; --allow-shallow counts the commits at hand`,
  });
}
