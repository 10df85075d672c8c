// The lines around an offset, for edits that add or remove whole ones.

export const lineStart = (text: string, at: number): number =>
  at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1;

/** Past the line break. */
export const lineEnd = (text: string, at: number): number =>
  text.indexOf('\n', at) + 1 || text.length;

export const lineBreakOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');
