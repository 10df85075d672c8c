import { append, type Project } from '@vp/core/system';
import { loadWorkspace } from '@vp/core/workspace';
import { holderAmong } from '@vp/core/workspace/holders';
import type { NxContext } from './context';

/** The names of the components that each project holds. Those of no project are under `undefined`. */
export type Holdings = ReadonlyMap<Project['name'] | undefined, readonly string[]>;

export async function loadHoldings(context: NxContext): Promise<Holdings> {
  // The operation that follows loads the workspace too, and gives its warnings.
  const { config, components } = await loadWorkspace({ ...context, warn: () => undefined });
  const holderOf = holderAmong(await context.projects(config.root));
  const holdings = new Map<string | undefined, string[]>();
  for (const component of components.values())
    append(holdings, holderOf(component)?.name, component.name);
  return holdings;
}
