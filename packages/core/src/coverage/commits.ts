// The bump that Conventional Commits ask for.
import { hasBreakingFooter, parseConventional } from '@vp/core/git';
import type { Bump } from '@vp/core/versions';

const UNRELEASED_TYPES = ['docs', 'test', 'ci', 'chore', 'style'];

/** Before 1.0.0 a breaking change is a minor. */
export function bumpOfCommit(message: string, isStable: boolean): Bump {
  const commit = parseConventional(message);
  if (commit?.breaking ?? hasBreakingFooter(message)) return isStable ? 'major' : 'minor';
  if (commit?.type === 'feat') return 'minor';
  return UNRELEASED_TYPES.includes(commit?.type ?? '') ? 'none' : 'patch';
}
