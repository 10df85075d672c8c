import type { Context } from '@vp/core/system';
import { openSources, type Sources } from '@vp/core/workspace/sources';

/** The files around the folder where manifests are sought, each read once. */
export interface Site extends Sources {
  readonly context: Context;
  readonly root: string;
}

/** After a command or an edit, open the site again to see the files as they now are. */
export function openSite(context: Context, root: string): Site {
  return { context, root, ...openSources(context.files, root) };
}
