import { type Line, render } from '@vp/terminal/lines';

/** A task writes to a pipe, and Nx says in FORCE_COLOR whether it wants colour. */
function wantsColour({ NO_COLOR, FORCE_COLOR }: NodeJS.ProcessEnv): boolean {
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? process.stdout.isTTY : !['0', 'false'].includes(FORCE_COLOR);
}

export const textOf = (lines: readonly Line[]): string => render(lines, wantsColour(process.env));

export function print(lines: readonly Line[], stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(textOf(lines));
}
