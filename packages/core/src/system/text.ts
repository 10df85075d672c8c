// Surrogates sort after every other UTF-16 unit when compared as code points.
const rank = (unit: number): number => (unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit);
const SURROGATE = /[\ud800-\udfff]/;

/** Orders by code point, whatever the locale. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const [x, y] = [a.charCodeAt(i), b.charCodeAt(i)];
    if (x !== y) return rank(x) - rank(y);
  }
  return a.length - b.length;
}

export function sorted(texts: Iterable<string>): string[] {
  const list = [...texts];
  // The built-in order is the same, and faster, until a surrogate appears.
  return list.some((text) => SURROGATE.test(text)) ? list.sort(compareText) : list.sort();
}

/** Edits that turn one text into the other; swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  const at = (row: number[], j: number): number => row[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = at(last, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(older, j - 2) + 1 : Infinity;
      row.push(Math.min(at(last, j) + 1, at(row, j - 1) + 1, change, swap));
    }
    [older, last] = [last, row];
  }
  return at(last, b.length);
}

/** The known name that a mistyped one most likely meant. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const typed = name.toLowerCase();
  let best: string | undefined;
  let limit = Math.min(3, Math.max(1, Math.floor(name.length / 3))) + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const unscoped = lower.endsWith(`/${typed}`);
    if (!unscoped && Math.abs(lower.length - typed.length) >= limit) continue;
    const edits = unscoped ? 1 : distance(typed, lower);
    if (edits < limit) [best, limit] = [candidate, edits];
  }
  return best;
}

/** A hint for an unknown name: the nearest known one, or else `otherwise`. */
export function suggest(name: string, known: Iterable<string>, otherwise: string): string {
  const guess = nearest(name, known);
  return guess === undefined ? otherwise : `did you mean "${guess}"?`;
}

/** A user's text inside a message: quoted, on one line, and cut if it is long. */
export function quoted(text: string): string {
  const short = text.length > 120 ? `${text.slice(0, 120)}...` : text;
  return `"${short.replace(/\r?\n/g, '\\n')}"`;
}

/** `a, b or c`. */
export function either(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

/** The first few names, and how many more there are. */
export function firstFew(names: readonly string[], count: number): string {
  const rest = names.length - count;
  return names.slice(0, count).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** One word of a POSIX shell command, whatever the text holds. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
