import { quoted, usageError } from '@vp/core/system';
import { matches } from '../config/patterns';
import type { BranchType, Settings } from '../config/settings';

export interface KeyedType {
  readonly key: string;
  readonly type: BranchType;
}

/** The matching type of highest priority; of equals, the first key. */
export function findType({ branches }: Settings, name: string): KeyedType | undefined {
  const matching = [...branches].filter(([, type]) => matches(type.regex, name));
  const [best] = matching.sort(([, a], [, b]) => b.priority - a.priority);
  return best && { key: best[0], type: best[1] };
}

export function requireType(settings: Settings, name: string, file?: string): KeyedType {
  const found = findType(settings, name);
  if (found) return found;
  throw usageError({
    place: file === undefined ? undefined : { file },
    message: `branches: no type matches the branch ${quoted(name)}`,
    hint: `add a type with a "regex" that does, or give "unknown" its default, '.*'`,
  });
}

export const isReleaseBranch = ({ branches }: Settings, name: string): boolean =>
  [...branches.values()].some((type) => type['is-release-branch'] && matches(type.regex, name));
