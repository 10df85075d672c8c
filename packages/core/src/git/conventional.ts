/** What a Conventional Commit says of itself. */
export interface ConventionalCommit {
  /** In lower case. */
  readonly type: string;
  readonly breaking: boolean;
}

const HEADER = /^(\w+)(?:\([^\n]+?\))?(!)?:[^\S\r\n]/;
const BREAKING_FOOTER = /^BREAKING[ -]CHANGE:\s/m;

export const hasBreakingFooter = (message: string): boolean => BREAKING_FOOTER.test(message);

/** `undefined` if the first line is no Conventional Commit header. */
export function parseConventional(message: string): ConventionalCommit | undefined {
  const [, type, bang] = HEADER.exec(message) ?? [];
  if (type === undefined) return undefined;
  return { type: type.toLowerCase(), breaking: bang === '!' || hasBreakingFooter(message) };
}
