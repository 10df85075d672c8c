// Finds the command, and respells the few forms that yargs would misread.
import { longName } from '@vp/core/system';
import { type Command, findSubcommand, type Flag, type Flags, GLOBAL_FLAGS } from './command';

/** Stands for the missing value of an optional flag. No argument can hold a NUL. */
export const NO_VALUE = '\0';

export interface Route {
  /** From the root to the command. */
  readonly path: readonly Command[];
  readonly command: Command;
  /** All but the names of the commands. */
  readonly words: readonly string[];
}

export const flagsOf = (command: Command): Flags => ({ ...command.flags, ...GLOBAL_FLAGS });

const FLAG = /^(?:--([^=]+)(?:=(.*))?|-([A-Za-z])(?:=(.*)|(.+))?)$/s;

function findFlag(path: readonly Command[], long?: string, short?: string): Flag | undefined {
  const known = path.toReversed().flatMap((command) => Object.entries(flagsOf(command)));
  return known.find(([name, flag]) => (long ? longName(name) === long : flag.short === short))?.[1];
}

/** The words for yargs in place of one flag. It takes its value from `rest` if it must. */
function respell(word: string, path: readonly Command[], rest: string[]): string[] {
  const [, long, longValue, short, shortValue, attached] = FLAG.exec(word) ?? [];
  const flag = (long ?? short) === undefined ? undefined : findFlag(path, long, short);
  const name = long === undefined ? `-${short ?? ''}` : `--${long}`;
  // yargs would take a following "true" or "false" for the value.
  if (flag?.type === 'boolean') return [word === name ? `${name}=true` : word];
  if (!flag) return [word];
  // yargs strips the quotes from a value after "=".
  const value =
    longValue ?? shortValue ?? attached ?? (flag.type === 'optional' ? NO_VALUE : rest.shift());
  return value === undefined ? [name] : [name, value];
}

export function route(root: Command, argv: readonly string[]): Route {
  const path = [root];
  const words: string[] = [];
  const rest = [...argv];
  let command = root;
  let hasOperands = false;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const subcommand = hasOperands ? undefined : findSubcommand(command, word);
    if (subcommand) path.push((command = subcommand));
    else if (word === '--') words.push(word, ...rest.splice(0));
    else if (/^-./.test(word)) words.push(...respell(word, path, rest));
    else if (command === root && word === 'help') words.push('--help=true');
    else {
      hasOperands = true;
      words.push(word);
    }
  }
  return { path, command, words };
}
