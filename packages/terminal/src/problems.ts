import { headline, type Problem } from '@vp/core/system';
import { type Line, styled } from './lines';

/** A hint may run over several lines, such as the end of a command's output. */
function hintLines(hint: string | undefined): Line[] {
  const [first, ...rest] = hint?.split('\n') ?? [];
  return first === undefined ? [] : [[styled('cyan', 'hint:'), ` ${first}`], ...rest];
}

export function problemLines(problems: readonly Problem[]): Line[] {
  return problems.flatMap((problem) => [
    [styled('red', 'error:'), ` ${headline(problem)}`],
    ...hintLines(problem.hint),
  ]);
}

export const warningLine = (message: string): Line => [styled('yellow', 'warning:'), ` ${message}`];
