// Globs as Go's doublestar reads them. picomatch matches; this file spells the pattern for it.
import { loadPicomatch, once } from '@vp/core/system';

/** One alternative of a glob, with no braces left. */
export interface Glob {
  /** The folders before the first wildcard. Only a path at or beneath it can match. */
  readonly base: string;
  /** Whether it matches exactly its base and all beneath it. */
  readonly whole: boolean;
  readonly test: (path: string) => boolean;
}

const MAX_ALTERNATIVES = 1000;
const MAX_LENGTH = 4096;
// An escape, a class, or one character.
const TOKEN = /\\.|\[[!^]?(?:\\.|[^\]\\])+\]|./gsu;
const SPECIAL = /[*?[{\\]/;

export const escapeGlob = (path: string): string => path.replace(/[*?[\]{}\\]|^!/g, '\\$&');

/** The token lists that `{a,b}` stands for, or why there are none. */
function expandBraces(tokens: readonly string[]): string[][] | string {
  const open = [{ done: [] as string[][], current: [[]] as string[][] }];
  for (const token of tokens) {
    const group = open.at(-1);
    const outer = open.at(-2);
    if (!group) break;
    if (token === '{') open.push({ done: [], current: [[]] });
    else if (token === ',' && outer) group.done.push(...group.current.splice(0, Infinity, []));
    else if (token === '}' && outer) {
      const options = [...group.done, ...group.current];
      if (outer.done.length + outer.current.length * options.length > MAX_ALTERNATIVES) {
        return `its braces make more than ${MAX_ALTERNATIVES} alternatives`;
      }
      outer.current = outer.current.flatMap((head) => options.map((tail) => [...head, ...tail]));
      open.pop();
    } else for (const alternative of group.current) alternative.push(token);
  }
  return open.length === 1 && open[0] ? open[0].current : 'a "{" is never closed';
}

const isWildcard = (token: string): boolean =>
  token === '*' || token === '?' || (token.startsWith('[') && token.length > 1);

const literalOf = (token: string): string => (token.startsWith('\\') ? token.slice(1) : token);

// picomatch passes `\uXXXX` on to its RegExp, which keeps it from reading more into a character.
const inert = (text: string): string =>
  text.replace(/[^\w/.\x80-\uffff]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);

function forPicomatch(token: string): string {
  if (!isWildcard(token)) return inert(literalOf(token));
  if (token.length === 1) return token;
  const [, negation = '', body = ''] = /^\[([!^]?)(.*)\]$/s.exec(token) ?? [];
  const members = body.replace(/(\\?.)(?:-(\\?.))?/gsu, (_, low: string, high?: string) => {
    const [from, to] = [literalOf(low), literalOf(high ?? low)];
    if (from > to) return '';
    return from === to ? inert(from) : `${inert(from)}-${inert(to)}`;
  });
  return `[${negation && '^'}${members || '\\u0000'}]`;
}

function matcherOf(tokens: readonly string[]): (path: string) => boolean {
  const regExp = once(() => {
    const options = { dot: true, flags: 's', literalBrackets: false, fastpaths: false };
    const off = { nobrace: true, noextglob: true, nonegate: true, windows: false };
    // Stars that share a segment with anything else are one star.
    const pattern = tokens.map(forPicomatch).join('').split('/');
    const segments = pattern.map((part) => (part === '**' ? part : part.replace(/\*+/g, '*')));
    return loadPicomatch().makeRe(segments.join('/'), { ...options, ...off, unescape: false });
  });
  // picomatch lets `a*/**` match what is beneath `ab`, but not `ab` itself.
  const open = tokens.slice(-3).join('') === '/**';
  return (path) => regExp().test(path) || (open && regExp().test(`${path}/`));
}

function literalGlob(base: string, self: boolean, beneath: boolean): Glob {
  const test = (path: string): boolean =>
    path === base
      ? self
      : beneath && (base === '' ? !path.startsWith('../') : path.startsWith(`${base}/`));
  return { base, whole: self && beneath, test };
}

function globOf(tokens: readonly string[]): Glob {
  const first = tokens.findIndex(isWildcard);
  if (first < 0) return literalGlob(tokens.map(literalOf).join(''), true, false);
  const slash = tokens.lastIndexOf('/', first);
  const base = tokens.slice(0, Math.max(slash, 0)).map(literalOf).join('');
  const rest = tokens.slice(slash + 1);
  if (rest.join('') === '**') return literalGlob(base, true, true);
  const matches = matcherOf(rest);
  const test = (path: string): boolean =>
    base === ''
      ? matches(path)
      : path.startsWith(`${base}/`) && matches(path.slice(base.length + 1));
  return { base, whole: false, test };
}

export interface GlobOptions {
  /** A pattern without wildcards, or ending in `/`, also matches everything beneath it. */
  readonly folders?: boolean;
}

/** The alternatives of a pattern, or a text that says why it is malformed. */
export function parseGlob(typed: string, { folders = false }: GlobOptions = {}): Glob[] | string {
  if (typed === '') return 'it is empty';
  if (typed.length > MAX_LENGTH) return `it is longer than ${MAX_LENGTH} characters`;
  const pattern = typed.replace(/^(?:\.?\/)+|^\.$/, '');
  if (pattern === '') return [literalGlob('', true, folders)];
  // Nearly every pattern is a folder, with or without `/**`.
  const folder = pattern.endsWith('/**') ? pattern.slice(0, -3) : undefined;
  if (folder !== undefined && !SPECIAL.test(folder)) return [literalGlob(folder, true, true)];

  const slashed = pattern.endsWith('/');
  const tokens = [...((slashed ? pattern.slice(0, -1) : pattern).match(TOKEN) ?? [])];
  if (tokens.includes('\\')) return 'it ends in "\\"';
  if (tokens.includes('[')) return 'a "[" is empty or never closed';
  const plain = !tokens.some((token) => isWildcard(token) || token === '{');
  if (folders && plain) return [literalGlob(tokens.map(literalOf).join(''), !slashed, true)];
  const alternatives = expandBraces(tokens);
  if (typeof alternatives === 'string') return alternatives;
  const tail = folders && slashed ? ['/', '*', '*', '/', '*'] : [];
  return alternatives.map((alternative) => globOf([...alternative, ...tail]));
}
