// Settings hold patterns as typed. Each is compiled once, when it is first used.
import { compilePattern, type Pattern } from '@vp/core/formats';
import { cached, quoted, usageError } from '@vp/core/system';

const compiled = new Map<string, Pattern | string>();

/** The pattern, or a text that says why it is none. */
export const tryPattern = (source: string): Pattern | string =>
  cached(compiled, source, () => compilePattern(source));

export function patternOf(source: string): Pattern {
  const pattern = tryPattern(source);
  if (typeof pattern !== 'string') return pattern;
  throw usageError({ message: `the pattern ${quoted(source)} is not valid: ${pattern}` });
}

export const matches = (source: string, text: string): boolean => patternOf(source).test(text);

/** A named group of the first match: empty if it took no part, `undefined` if nothing matches. */
export function groupIn(source: string, text: string, name: string): string | undefined {
  const [match] = patternOf(source).matches(text);
  return match && (match.groups.get(name)?.value ?? '');
}

export const entirely = (source: string): string => `^(?:${source})$`;
export const inAnyCase = (source: string): string => `(?i)${source}`;
