import type { ProjectGraph } from '@nx/devkit';
import { type Context, createContext, type Project } from '@vp/core/system';
import { projectsFrom } from '@vp/core/workspace/nx-projects';

export const projectsOf = ({ nodes }: ProjectGraph): Project[] =>
  Object.values(nodes).map(({ name, data }) => ({ name, root: data.root }));

/** A context that knows the workspace's projects, so that vp never starts a second Nx. */
export interface NxContext extends Context {
  readonly projects: NonNullable<Context['projects']>;
}

export function contextIn(
  nxRoot: string,
  nodes: () => readonly Project[] | Promise<readonly Project[]>,
  given: Pick<Partial<Context>, 'files' | 'warn'> = {},
): NxContext {
  const context = createContext({ ...given, cwd: nxRoot });
  return { ...context, projects: async (root) => projectsFrom(root, context.cwd, await nodes()) };
}
