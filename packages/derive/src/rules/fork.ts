import type { Bump } from '@vp/core/versions';
import { matches } from '../config/patterns';
import type { BranchType } from '../config/settings';
import type { Commit } from '../history/graph';
import type { Joined } from './view';

export interface Fork {
  readonly commit: Commit;
  readonly branch: string;
  readonly type: BranchType;
}

/** The newest commit at which a source branch joins the history; the first on a tie. */
export function findFork(
  view: Joined,
  admits: (type: BranchType) => boolean = () => true,
): Fork | undefined {
  const { graph, settings } = view;
  let fork: Fork | undefined;
  for (const key of view.type['source-branches']) {
    const type = settings.branches.get(key);
    if (!type || !admits(type)) continue;
    for (const { name, join } of view.branches) {
      if (join === undefined || name === view.name || !matches(type.regex, name)) continue;
      if (!fork || graph.date(join) > graph.date(fork.commit))
        fork = { commit: join, branch: name, type };
    }
  }
  return fork;
}

export interface DefaultBump {
  readonly bump: Bump;
  /** The branch that it is inherited from. */
  readonly from?: string;
}

export function defaultBumpOf(view: Joined): DefaultBump {
  const inherits = ({ increment }: BranchType): boolean => increment === 'Inherit';
  const fork = inherits(view.type) ? findFork(view, (type) => !inherits(type)) : undefined;
  const { increment } = fork?.type ?? view.type;
  const bump = increment === 'Major' ? 'major' : increment === 'Minor' ? 'minor' : 'patch';
  return { bump, from: fork?.branch };
}
