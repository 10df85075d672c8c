// Nx's terminal UI closes once all tasks have passed, and takes their output with it. For status
// and apply that output is the answer, so they turn the UI off, as `nx release publish` does.
import { type PluginOptions, targetName } from './targets';

export const PLAIN_OUTPUT = { NX_TUI: 'false', NX_TASKS_RUNNER_DYNAMIC_OUTPUT: 'false' };

/** Whether a command line runs status or apply, and leaves the choice of display to Nx. */
export function needsPlainOutput(
  argv: readonly string[],
  options: PluginOptions | undefined,
): boolean {
  const words = new Set(argv.flatMap((word) => word.split(/[=,]/)));
  if (['--tui', '--output-style', '--outputStyle'].some((flag) => words.has(flag))) return false;
  return words.has(targetName('status', options)) || words.has(targetName('apply', options));
}
