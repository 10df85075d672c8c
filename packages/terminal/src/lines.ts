// Text for people. Styles stay apart from the text until the last moment, so that everything
// that came from a file can be made harmless first.
import { loadPicocolors, once } from '@vp/core/system';

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan' | 'magenta';

export type Part = string | { readonly text: string; readonly style: Style };
export type Line = Part | readonly Part[];

export const styled = (style: Style, text: string): Part => ({ text, style });

const textOf = (part: Part): string => (typeof part === 'string' ? part : part.text);
const partsOf = (line: Line): readonly Part[] =>
  Array.isArray(line) ? (line as Part[]) : [line as Part];

// Control characters, and those that reorder the text around them.
const UNSAFE = /[\0-\x08\n-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Spells out each character that a terminal would act on, line breaks too. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (char) => {
    const code = char.charCodeAt(0).toString(16);
    if (char === '\n') return '\\n';
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, '0')}`;
  });
}

const colours = once(() => loadPicocolors().createColors(true));

function renderPart(part: Part, colour: boolean): string {
  if (typeof part === 'string') return harmless(part);
  return colour && part.text !== ''
    ? colours()[part.style](harmless(part.text))
    : harmless(part.text);
}

/** The text of the lines, each with its line break. */
export function render(lines: readonly Line[], colour: boolean): string {
  let text = '';
  for (const line of lines) {
    for (const part of partsOf(line)) text += renderPart(part, colour);
    text += '\n';
  }
  return text;
}

/** Pads each column with two spaces. No line ends in a space. */
export function table(rows: readonly (readonly Part[])[], indent = ''): Line[] {
  const widthOf = (cell: Part): number => harmless(textOf(cell)).length;
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(cell))));
  }
  return rows.map((row) => {
    const last = row.findLastIndex((cell) => textOf(cell) !== '');
    const line: Part[] = [indent];
    for (const [column, cell] of row.entries()) {
      if (column < last) line.push(cell, ' '.repeat((widths[column] ?? 0) - widthOf(cell) + 2));
      else if (column === last) line.push(cell);
    }
    return line;
  });
}

const DIFF_STYLES: Readonly<Record<string, Style>> = { '+': 'green', '-': 'red', '@': 'cyan' };

export function diffLines(patch: string): Line[] {
  return patch
    .split(/\r?\n/)
    .slice(0, -1)
    .map((line) => {
      const style = DIFF_STYLES[line.charAt(0)];
      return style ? styled(style, line) : line;
    });
}
