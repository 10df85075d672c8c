// Runs a command as an Nx executor: for one task, or once for a whole batch.
import type { ExecutorContext, TaskGraph } from '@nx/devkit';
import { groupBy } from '@vp/core/system';
import { problemsOf, stackLines } from '@vp/terminal/failures';
import type { Line } from '@vp/terminal/lines';
import { problemLines } from '@vp/terminal/problems';
import { contextIn, projectsOf } from '../context';
import { loadHoldings } from '../holdings';
import { isBatchOutputTuckedAway, print, textOf, warn } from '../output';
import { type Command, heldBy, type Share, type Target } from './task';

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

interface Run<Options> {
  readonly tasks: readonly Target[];
  readonly options: Options;
  readonly isBatch: boolean;
}

/** Runs one operation for all the tasks. An error is the result of each. */
async function runTogether<Options>(
  command: Command<Options>,
  { tasks, options, isBatch }: Run<Options>,
  { root, projectGraph }: ExecutorContext,
): Promise<(task: Target) => Result> {
  let showsShares = true;
  const announce = (lines: readonly Line[]): void => {
    showsShares = isBatch && isBatchOutputTuckedAway(process.env);
    print(lines);
  };
  try {
    const context = contextIn(root, () => projectsOf(projectGraph), { warn });
    const holdings = await loadHoldings(context);
    const held = (task: Target): readonly string[] => heldBy(holdings, projectGraph, task);
    const only = tasks.flatMap(held);
    const shareOf = await command.run(context, { options, only, isBatch, announce });
    return (task) => {
      const own = new Set(held(task));
      return resultOf(showsShares ? shareOf((component) => own.has(component)) : { lines: [] });
    };
  } catch (error) {
    const failure = resultOf({ lines: stackLines(error), problems: problemsOf(error) });
    return () => failure;
  }
}

export function executorOf<Options>(command: Command<Options>) {
  return async (options: Options, nx: ExecutorContext): Promise<{ success: boolean }> => {
    const task = { project: nx.projectName ?? '', target: nx.targetName ?? '' };
    const tasks = [task, ...(command.peersOf?.(task, nx) ?? [])];
    const resultFor = await runTogether(command, { tasks, options, isBatch: false }, nx);
    const { success, terminalOutput } = resultFor(task);
    process.stdout.write(terminalOutput);
    return { success };
  };
}

/** It is a generator because Nx prints no task's output for a batch that returns an object. */
export function batchOf<Options>(command: Command<Options>) {
  return async function* (
    graph: TaskGraph,
    inputs: Readonly<Record<string, Options>>,
    _overrides: unknown,
    nx: ExecutorContext,
  ): AsyncGenerator<{ task: string; result: Result & { startTime: number; endTime: number } }> {
    const byOptions = groupBy(Object.values(graph.tasks), ({ id }) => JSON.stringify(inputs[id]));
    for (const [json, group] of byOptions) {
      const options = JSON.parse(json) as Options;
      const tasks = group.map(({ target }) => target);
      const startTime = Date.now();
      const resultFor = await runTogether(command, { tasks, options, isBatch: true }, nx);
      const endTime = Date.now();
      for (const { id, target } of group)
        yield { task: id, result: { ...resultFor(target), startTime, endTime } };
    }
  };
}
