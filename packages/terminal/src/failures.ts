import { type Context, errorMessage, type Problem, variable, VpError } from '@vp/core/system';
import type { Line } from './lines';

/** The exit code of a prompt that is cancelled, as after Ctrl-C. */
export const CANCELLED = 130;

/** What to tell the user about anything that was thrown. */
export function problemsOf(error: unknown): readonly Problem[] {
  if (error instanceof VpError) return error.problems;
  return [{ message: errorMessage(error), hint: 'this is a fault in vp; VP_DEBUG=1 shows where' }];
}

/** The stack of an error, if VP_DEBUG asks for it. */
export const stackLines = (error: unknown): Line[] =>
  process.env.VP_DEBUG === '1' && error instanceof Error ? (error.stack ?? '').split('\n') : [];

/** On GitHub Actions, a line for each missing plan, which GitHub shows on the pull request. */
export function annotations(context: Context, missing: readonly Problem[]): Line[] {
  if (variable(context, 'GITHUB_ACTIONS') !== 'true') return [];
  return missing.map(
    ({ message }) => `::error title=Missing version plan::${message.replaceAll('%', '%25')}`,
  );
}
