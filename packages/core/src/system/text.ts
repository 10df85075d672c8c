// Surrogates sort after every other UTF-16 unit when compared as code points.
const rank = (unit: number): number => (unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit);
const SURROGATE = /[\ud800-\udfff]/;

/** Orders by code point, whatever the locale. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return rank(a.charCodeAt(i)) - rank(b.charCodeAt(i));
  }
  return a.length - b.length;
}

export function sorted(texts: Iterable<string>): string[] {
  const list = [...texts];
  // The built-in order is the same, and faster, until a surrogate appears.
  return SURROGATE.test(list.join('')) ? list.sort(compareText) : list.sort();
}

/** Whether so many edits turn one text into the other. Swapping two neighbours is one edit. */
function isWithinEdits(a: string, b: string, edits: number, fromA = 0, fromB = 0): boolean {
  if (Math.abs(a.length - fromA - (b.length - fromB)) > edits) return false;
  let [i, j] = [fromA, fromB];
  for (; i < a.length && a[i] === b[j]; i++) j++;
  if (i >= a.length || j >= b.length) return true;
  if (edits === 0) return false;
  const after = (skipA: number, skipB: number): boolean =>
    isWithinEdits(a, b, edits - 1, i + skipA, j + skipB);
  const swapped = a[i] === b[j + 1] && a[i + 1] === b[j];
  return after(1, 1) || after(1, 0) || after(0, 1) || (swapped && after(2, 2));
}

/** The known name that a mistyped one most likely meant. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const typed = name.toLowerCase();
  let best: string | undefined;
  let allowed = Math.min(3, Math.max(1, Math.floor(name.length / 3)));
  const scoped = `/${typed}`;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    // Each better name lowers the bar for those after it. A missing scope counts as one edit.
    while (
      allowed >= 0 &&
      (isWithinEdits(typed, lower, allowed) || (allowed > 0 && lower.endsWith(scoped)))
    ) {
      best = candidate;
      allowed--;
    }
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
  const short =
    text.length > 120 ? `${text.slice(0, 120).replace(/[\ud800-\udbff]$/, '')}...` : text;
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

/** The flag of an option, without its dashes: `dry-run` for `dryRun`. */
export const longName = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
