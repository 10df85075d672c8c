import type { ExecutorContext, Task } from '@nx/devkit';
import { cached } from '@vp/core/system';
import { configOf, type Target } from './task';

/** Nx 24 made an object of what was a task's id. */
type Edge = string | { readonly id: string };

/** The other tasks of the run that do the same with the same options, and may run by now. */
export function peersOf(
  self: Target,
  { taskGraph, projectGraph }: Pick<ExecutorContext, 'taskGraph' | 'projectGraph'>,
): Target[] {
  const tasks = Object.values(taskGraph?.tasks ?? {});
  const own = tasks.find(
    ({ target }) => target.project === self.project && target.target === self.target,
  );
  if (!taskGraph || !own) return [];
  const needsOf = (id: string): string[] =>
    (taskGraph.dependencies[id] ?? []).map((edge: Edge) =>
      typeof edge === 'string' ? edge : edge.id,
    );
  const settingsOf = ({ target, overrides }: Task): string => {
    const config = configOf(projectGraph, target);
    const chosen: unknown = config?.configurations?.[target.configuration ?? ''];
    return JSON.stringify([config?.executor, config?.options ?? {}, chosen ?? {}, overrides]);
  };

  // A Set's iterator also reaches what is added on the way.
  const finished = new Set(needsOf(own.id));
  for (const id of finished) for (const need of needsOf(id)) finished.add(need);

  // A task that waits for its project's tests must not be released for them.
  const settings = settingsOf(own);
  const known = new Map<string, boolean>();
  const joins = (id: string): boolean =>
    cached(known, id, () => {
      const task = taskGraph.tasks[id];
      if (!task || settingsOf(task) !== settings) return false;
      return needsOf(id).every((need) => finished.has(need) || joins(need));
    });
  return tasks.filter((task) => task !== own && joins(task.id)).map(({ target }) => target);
}
