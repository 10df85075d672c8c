import { groupBy, headline, type Problem } from '@vp/core/system';
import { type Line, styled } from './lines';

/** A hint may run over several lines, such as the end of a command's output. */
function hintLines(hint: string | undefined): Line[] {
  const [first, ...rest] = hint?.split('\n') ?? [];
  return first === undefined ? [] : [[styled('cyan', 'hint:'), ` ${first}`], ...rest];
}

const MAX_SHOWN_FOR_FILE = 100;

/** Every file is named, but one that is wrong all through does not flood the terminal. */
function abridged(problems: readonly Problem[]): Problem[] {
  const byFile = groupBy(problems, ({ place }) => place?.file);
  const tails = [...byFile.values()].map((own) => own.slice(MAX_SHOWN_FOR_FILE));
  const hidden = new Set(tails.flat());
  const counts = tails
    .filter(({ length }) => length > 0)
    .map((tail) => ({
      place: tail[0]?.place,
      message: `${tail.length} more problem(s) from here on`,
    }));
  return [...problems.filter((problem) => !hidden.has(problem)), ...counts];
}

export function problemLines(problems: readonly Problem[]): Line[] {
  return abridged(problems).flatMap((problem) => [
    [styled('red', 'error:'), ` ${headline(problem)}`],
    ...hintLines(problem.hint),
  ]);
}

export const warningLine = (message: string): Line => [styled('yellow', 'warning:'), ` ${message}`];
