// Patterns in Go's RE2 syntax, for `regex` locations, `derive` and `deps`.
import { errorMessage, loadRe2 } from '@vp/core/system';
import type { Span } from './tree';

export interface Match extends Span {
  /** By number, from group 1. A group that took no part is `undefined`. */
  readonly captures: readonly (Span | undefined)[];
  /** By name; only the groups that took part. */
  readonly groups: ReadonlyMap<string, Span>;
}

export interface Pattern {
  readonly source: string;
  readonly groupNames: readonly string[];
  test(text: string): boolean;
  /** Lazy, so that `const [first] = pattern.matches(text)` stops at one. */
  matches(text: string): Iterable<Match>;
}

export interface PatternFlags {
  readonly multiline?: boolean;
}

// What RegExp lacks or reads otherwise: inline flags, \A \z \Q \p \x{ \a, POSIX classes, `[]`.
const GO_ONLY = /\(\?[-imsU]|\\[AzQpPCa]|\\x\{|\[:\^?[a-z]+:\]|\[\^?\]/;
// A repeat of a group that itself repeats or chooses can make RegExp take exponential time.
const MAY_BACKTRACK = /[*+}|].*\)[*+{]/;
const JS_ONLY = /\(\?<?[=!]|\\[1-9]|\\k</;

const spanOf = (text: string, start: number, end: number): Span => ({
  start,
  end,
  value: text.slice(start, end),
});

function withRegExp(source: string, flags: string): Pattern {
  const regExp = new RegExp(source, flags);
  // Without the d flag a match does not say where its groups are.
  const everywhere = new RegExp(source, `dg${flags}`);
  return {
    source,
    groupNames: Object.keys(new RegExp(`|${source}`).exec('')?.groups ?? {}),
    test: (text) => regExp.test(text),
    *matches(text) {
      const toSpan = (range?: [number, number]): Span | undefined =>
        range && spanOf(text, ...range);
      for (const { index, indices, 0: whole } of text.matchAll(everywhere)) {
        const groups = new Map<string, Span>();
        for (const [name, range] of Object.entries(indices?.groups ?? {})) {
          const span = toSpan(range);
          if (span) groups.set(name, span);
        }
        const captures = indices?.slice(1).map(toSpan) ?? [];
        yield { ...spanOf(text, index, index + whole.length), captures, groups };
      }
    },
  };
}

function withRe2(source: string, multiline: boolean): Pattern {
  const { RE2JS } = loadRe2();
  const compiled = RE2JS.compile(source, multiline ? RE2JS.MULTILINE : 0);
  const named = Object.entries(compiled.namedGroups());
  return {
    source,
    groupNames: named.map(([name]) => name),
    test: (text) => compiled.test(text),
    *matches(text) {
      const matcher = compiled.matcher(text);
      while (matcher.find()) {
        const captures = Array.from({ length: compiled.groupCount() }, (_, index) => {
          const start = matcher.start(index + 1);
          return start < 0 ? undefined : spanOf(text, start, matcher.end(index + 1));
        });
        const groups = new Map<string, Span>();
        for (const [name, number] of named) {
          const span = captures[number - 1];
          if (span) groups.set(name, span);
        }
        yield { ...spanOf(text, matcher.start(), matcher.end()), captures, groups };
      }
    },
  };
}

/** The pattern, or a text that says why it is none. */
export function compilePattern(
  source: string,
  { multiline = false }: PatternFlags = {},
): Pattern | string {
  try {
    if (GO_ONLY.test(source) || (MAY_BACKTRACK.test(source) && !JS_ONLY.test(source))) {
      return withRe2(source, multiline);
    }
    return { ...withRegExp(source.replaceAll('(?P<', '(?<'), multiline ? 'm' : ''), source };
  } catch (error) {
    return errorMessage(error).replace(
      /^(Invalid regular expression: .*|error parsing regexp): /s,
      '',
    );
  }
}

/** Matches in a file. A pattern that never mentions `\r` sees a CRLF file as if it had LF. */
export function matchesInFile(pattern: Pattern, text: string): Match[] {
  if (!text.includes('\r\n') || pattern.source.includes('\\r')) return [...pattern.matches(text)];
  const breaks = [...text.matchAll(/\r\n/g)].map(({ index }, earlier) => index - earlier);
  const restore = (offset: number): number => {
    let [low, high] = [0, breaks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((breaks[middle] ?? Infinity) < offset) low = middle + 1;
      else high = middle;
    }
    return offset + low;
  };
  const move = ({ start, end }: Span): Span => spanOf(text, restore(start), restore(end));
  return [...pattern.matches(text.replaceAll('\r\n', '\n'))].map((match) => ({
    ...move(match),
    captures: match.captures.map((span) => span && move(span)),
    groups: new Map([...match.groups].map(([name, span]) => [name, move(span)])),
  }));
}
