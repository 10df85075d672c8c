import { once } from '@vp/core/system';
import { matches } from '../config/patterns';
import type { BranchType, Settings } from '../config/settings';
import type { Commit, Graph } from '../history/graph';
import type { Ref } from '../history/refs';
import { firstParentChain, type History, historyOf, joinFinder } from '../history/walks';
import { type Ask, askReader } from './asks';
import { type DefaultBump, defaultBumpOf } from './fork';

export interface Subject {
  readonly settings: Settings;
  readonly graph: Graph;
  readonly commit: Commit;
  /** The name of the current branch, and its type. */
  readonly name: string;
  readonly type: BranchType;
}

export interface JoinedBranch {
  readonly name: string;
  /** Where it joins the history, if it does. */
  readonly join?: Commit;
}

export interface Joined extends Subject {
  readonly branches: readonly JoinedBranch[];
}

/** The repository as seen from one commit on one branch. Every component shares it. */
export interface View extends Joined {
  readonly history: History;
  readonly defaultBump: DefaultBump;
  /** The commit's first-parent chain, from the commit back. */
  readonly chain: () => readonly Commit[];
  /** The history of the first branch of the type `main`. */
  readonly mainHistory: () => History | undefined;
  /** The oldest commit of the history that has no parent. */
  readonly root: () => Commit | undefined;
  readonly askOf: (commit: Commit) => Ask;
}

export function viewOf(subject: Subject, branches: readonly Ref[]): View {
  const { settings, graph, commit, type } = subject;
  const history = historyOf(graph, commit);
  const joinOf = joinFinder(graph, history);
  const joined: Joined = {
    ...subject,
    branches: branches.map(({ name, hash }) => {
      const tip = graph.find(hash);
      return { name, join: tip === undefined ? undefined : joinOf(tip) };
    }),
  };
  return {
    ...joined,
    history,
    defaultBump: defaultBumpOf(joined),
    chain: once(() => firstParentChain(graph, commit)),
    mainHistory: once(() => {
      const main = settings.branches.get('main');
      const branch = branches.find(({ name }) => main && matches(main.regex, name));
      const tip = branch && graph.find(branch.hash);
      return tip === undefined ? undefined : historyOf(graph, tip);
    }),
    root: once(() => {
      const roots = history.commits.filter((each) => graph.parent(each, 0) === undefined);
      return roots.sort((a, b) => graph.date(a) - graph.date(b))[0];
    }),
    askOf: askReader(settings, type, graph),
  };
}
