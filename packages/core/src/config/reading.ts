// Reading a positioned tree in a shape, so that names stay as typed and every problem has its line.
import type { Node } from '@vp/core/formats';
import { placeOf, type Problem, type Source, VpError } from '@vp/core/system';

export type JsonSchema = Readonly<Record<string, unknown>>;

/** The state of reading one file. */
export interface Reading {
  readonly source: Source;
  readonly problems: Problem[];
  /** The keys that lead to the value in hand. */
  readonly keys: string[];
  readonly onUnknownKey: (problem: Problem) => void;
}

export interface Shape<T> {
  /** `undefined` after it has reported a problem. */
  readonly read: (node: Node, reading: Reading) => T | undefined;
  readonly schema: JsonSchema;
}

export type ValueOf<S> = S extends Shape<infer T> ? T : never;

// Finding a line costs a pass over the file, and nobody reads further than this.
export const MAX_PROBLEMS = 100;

export function problemAt(
  { source, keys }: Reading,
  offset: number,
  message: string,
  hint?: string,
): Problem {
  const where = keys.length > 0 ? `${keys.join('.')}: ` : '';
  return { place: placeOf(source, offset), message: where + message, hint };
}

export function report(
  reading: Reading,
  offset: number,
  message: string,
  hint?: string,
): undefined {
  if (reading.problems.length >= MAX_PROBLEMS) throw new VpError(2, reading.problems);
  reading.problems.push(problemAt(reading, offset, message, hint));
  return undefined;
}

export interface ReadOptions {
  /** The keys above `node`, for messages. */
  readonly keys?: readonly string[];
  /** Takes unknown keys, which otherwise are errors. */
  readonly onUnknownKey?: (problem: Problem) => void;
}

/** Reads a tree in a shape. All its problems are thrown together, as exit 2. */
export function readShape<T>(
  shape: Shape<T>,
  source: Source,
  node: Node,
  options: ReadOptions = {},
): T {
  const problems: Problem[] = [];
  const refuse = (problem: Problem): void => {
    if (problems.push(problem) > MAX_PROBLEMS) throw new VpError(2, problems);
  };
  const { keys = [], onUnknownKey = refuse } = options;
  const value = shape.read(node, { source, problems, keys: [...keys], onUnknownKey });
  if (value === undefined || problems.length > 0) throw new VpError(2, problems);
  return value;
}
