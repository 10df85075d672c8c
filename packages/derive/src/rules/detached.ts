// The name of the branch that a detached HEAD stands for.
import type { Environment } from '@vp/core/system';
import type { Settings } from '../config/settings';
import type { Commit, Graph } from '../history/graph';
import type { Ref } from '../history/refs';
import { markAncestors, noMarks } from '../history/walks';
import { findType } from './branch-type';

const PULL_REQUEST_VARIABLES = [
  'CI_MERGE_REQUEST_IID',
  'BITBUCKET_PR_ID',
  'BUILDKITE_PULL_REQUEST',
  'TRAVIS_PULL_REQUEST',
  'CHANGE_ID',
];
const BRANCH_VARIABLES = [
  'GITHUB_REF',
  'BUILD_SOURCEBRANCH',
  'CI_COMMIT_BRANCH',
  'BITBUCKET_BRANCH',
  'BUILDKITE_BRANCH',
  'TRAVIS_BRANCH',
  'CIRCLE_BRANCH',
  'BRANCH_NAME',
  'GIT_BRANCH',
];
const REF_PREFIX = /^(refs\/heads|refs\/remotes\/origin|refs|origin)\//;

export interface BranchName {
  readonly name: string;
  /** Where the name came from, for `--explain`. */
  readonly reason: string;
}

export function branchFromCi(env: Environment, tags: readonly Ref[]): BranchName | undefined {
  for (const variable of PULL_REQUEST_VARIABLES) {
    const value = env[variable] ?? '';
    if (/^\d+$/.test(value)) return { name: `pull/${value}/merge`, reason: `from ${variable}` };
  }
  for (const variable of BRANCH_VARIABLES) {
    const value = env[variable] ?? '';
    const name = value.replace(REF_PREFIX, '');
    // In the build of a tag, some systems put the tag where the branch would be.
    const isTag = value.startsWith('refs/tags/') || tags.some((tag) => tag.name === value);
    if (name !== '' && !isTag) return { name, reason: `from ${variable}` };
  }
  return undefined;
}

/** Of the branches that contain the commit, the first whose type has the highest priority. */
export function branchContaining(
  settings: Settings,
  graph: Graph,
  branches: readonly Ref[],
  commit: Commit,
): BranchName {
  const typed = branches.flatMap(({ name, hash }) => {
    const [tip, found] = [graph.find(hash), findType(settings, name)];
    return found && tip !== undefined ? { name, tip, priority: found.type.priority } : [];
  });
  // What one branch has walked in vain, the next need not walk again.
  const walked = noMarks(graph);
  const branch = typed
    .sort((a, b) => b.priority - a.priority)
    .find(({ tip }) => markAncestors(graph, tip, walked)[commit]);
  return branch
    ? { name: branch.name, reason: 'it contains the commit' }
    : { name: 'HEAD', reason: 'no branch contains the commit' };
}
