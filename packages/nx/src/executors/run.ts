// Runs a command as an Nx executor: for one task, or once for a whole batch.
import type { ExecutorContext, TaskGraph } from '@nx/devkit';
import { groupBy } from '@vp/core/system';
import { problemsOf, stackLines } from '@vp/terminal/failures';
import { problemLines, warningLine } from '@vp/terminal/problems';
import { contextIn, projectsOf } from '../context';
import { loadHoldings } from '../holdings';
import { print, textOf } from '../output';
import { type Command, heldBy, type Request, type Share, type Target } from './task';

interface Result {
  readonly success: boolean;
  readonly terminalOutput: string;
}

function resultOf({ lines, problems = [] }: Share): Result {
  return {
    success: problems.length === 0,
    terminalOutput: textOf([...lines, ...problemLines(problems)]),
  };
}

/** Runs one operation for tasks with the same options. An error is the result of them all. */
async function runTogether<Options>(
  command: Command<Options>,
  tasks: readonly Target[],
  request: Omit<Request<Options>, 'only'>,
  { root, projectGraph }: ExecutorContext,
): Promise<(task: Target) => Result> {
  try {
    const context = contextIn(root, () => projectsOf(projectGraph), {
      warn: (message) => {
        print([warningLine(message)], process.stderr);
      },
    });
    const holdings = await loadHoldings(context);
    const held = (task: Target): readonly string[] => heldBy(holdings, projectGraph, task);
    const shareOf = await command.run(context, { ...request, only: tasks.flatMap(held) });
    return (task) => {
      const own = new Set(held(task));
      return resultOf(shareOf((component) => own.has(component)));
    };
  } catch (error) {
    const failure = resultOf({ lines: stackLines(error), problems: problemsOf(error) });
    return () => failure;
  }
}

export function executorOf<Options>(command: Command<Options>) {
  return async (options: Options, nx: ExecutorContext): Promise<{ success: boolean }> => {
    const { projectName = '', targetName = '', configurationName: configuration } = nx;
    const task = { project: projectName, target: targetName, configuration };
    const tasks = [task, ...(command.peersOf?.(task, nx) ?? [])];
    let isAnnounced = false as boolean;
    const announce: Request<Options>['announce'] = (lines) => {
      isAnnounced = true;
      print(lines);
    };
    const result = (await runTogether(command, tasks, { options, announce }, nx))(task);
    if (!isAnnounced || !result.success) process.stdout.write(result.terminalOutput);
    return { success: result.success };
  };
}

/** It is a generator because Nx prints no task's output for a batch that returns an object. */
export function batchOf<Options>(command: Command<Options>) {
  return async function* (
    { tasks }: TaskGraph,
    inputs: Readonly<Record<string, Options>>,
    _overrides: unknown,
    nx: ExecutorContext,
  ): AsyncGenerator<{ task: string; result: Result & { startTime: number; endTime: number } }> {
    for (const group of groupBy(Object.values(tasks), ({ id }) =>
      JSON.stringify(inputs[id]),
    ).values()) {
      const startTime = Date.now();
      const options = inputs[group[0]?.id ?? ''] as Options;
      const targets = group.map(({ target }) => target);
      const resultFor = await runTogether(command, targets, { options, announce: print }, nx);
      const endTime = Date.now();
      for (const { id, target } of group)
        yield { task: id, result: { ...resultFor(target), startTime, endTime } };
    }
  };
}
