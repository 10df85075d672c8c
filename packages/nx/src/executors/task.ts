import type { ExecutorContext, ProjectGraph, Task, TargetConfiguration } from '@nx/devkit';
import type { Context, Problem } from '@vp/core/system';
import { WORKSPACE_PROJECT } from '@vp/core/workspace/nx-projects';
import type { Line } from '@vp/terminal/lines';
import type { Holdings } from '../holdings';

export type Target = Task['target'];

/** One task's part of a report. With a problem, the task fails. */
export interface Share {
  readonly lines: readonly Line[];
  readonly problems?: readonly Problem[];
}

/** What an operation is given for all the tasks that it serves. */
export interface Request<Options> {
  readonly options: Options;
  /** The components that the tasks hold. */
  readonly only: readonly string[];
  readonly isBatch: boolean;
  /** Prints the whole report, which Nx would hide if only tasks that pass had it. */
  readonly announce: (lines: readonly Line[]) => void;
}

/** One operation for many tasks. */
export interface Command<Options> {
  /** Returns a function that gives the share of the task that holds some components. */
  readonly run: (
    context: Context,
    request: Request<Options>,
  ) => Promise<(holds: (component: string) => boolean) => Share>;
  /** The tasks that a task outside a batch acts for as well. */
  readonly peersOf?: (target: Target, nx: ExecutorContext) => readonly Target[];
}

export const configOf = (
  { nodes }: ProjectGraph,
  { project, target }: Target,
): TargetConfiguration | undefined => nodes[project]?.data.targets?.[target];

/** The components of a task. Those whose project lacks the target fall to `vp-workspace`. */
export function heldBy(holdings: Holdings, graph: ProjectGraph, task: Target): readonly string[] {
  if (task.project !== WORKSPACE_PROJECT) return holdings.get(task.project) ?? [];
  const executor = configOf(graph, task)?.executor;
  return [...holdings].flatMap(([project, names]) =>
    project !== undefined && configOf(graph, { ...task, project })?.executor === executor
      ? []
      : names,
  );
}
