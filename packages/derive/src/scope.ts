import type { Checkout } from './checkout';
import type { Settings } from './config/settings';
import type { Ref } from './history/refs';
import type { Derived } from './report';
import { deriveRepository, fromOwnTag } from './rules/steps';
import { byPrefix, highestTagOn, versionTags } from './rules/tags';
import type { View } from './rules/view';

/** What gets a version: the repository as a whole, or components. */
export interface Scope {
  /** The version tags, whose commits the graph must hold. */
  readonly tags: readonly Ref[];
  /** False if the commit's own tags settle everything. */
  readonly needsHistory: boolean;
  /** `loadView` reads the history. */
  readonly derive: (loadView: () => Promise<View>) => Promise<Omit<Derived, 'variables'>[]>;
}

export function wholeRepository(settings: Settings, { refs, commit }: Checkout): Scope {
  const tags = versionTags(refs.tags, byPrefix(settings['tag-prefix']));
  const own = highestTagOn(tags, commit.hash);
  return {
    tags,
    needsHistory: !own,
    derive: async (loadView) => [
      { derivation: own ? fromOwnTag(own) : deriveRepository(await loadView(), tags) },
    ],
  };
}
