// Python's and Maven's ranges, which the semver library cannot read.
import { compareVersions, coreOf, parseVersion, type Version } from './version';

const startsWith = (version: Version, numbers: readonly string[]): boolean =>
  numbers.every(
    (number, index) => Number(number) === [version.major, version.minor, version.patch, 0][index],
  );

function fitsClause(clause: string, version: Version): boolean | undefined {
  const [, operator, text = '', wildcard] =
    /^(===?|!=|~=|<=?|>=?)\s*v?(.+?)(\.\*)?$/.exec(clause.trim()) ?? [];
  const bound = parseVersion(text);
  if (operator === undefined || !bound) return undefined;
  const numbers = /^\d+(?:\.\d+)*/.exec(text)?.[0].split('.') ?? [];
  const order = compareVersions(version, bound);
  const equal = wildcard ? startsWith(version, numbers) : order === 0;
  switch (operator) {
    case '!=':
      return !equal;
    case '~=':
      return order >= 0 && startsWith(version, numbers.slice(0, -1));
    case '<':
      // `<2` bars the candidates for 2 as well.
      return order < 0 && (bound.prerelease !== '' || coreOf(bound) !== coreOf(version));
    case '<=':
      return order <= 0;
    case '>':
      return order > 0;
    case '>=':
      return order >= 0;
    default:
      return equal;
  }
}

/** PEP 440 specifiers. `undefined` for a text that is none. */
export function fitsPython(range: string, version: Version): boolean | undefined {
  const clauses = range.split(',').filter((clause) => clause.trim() !== '');
  const answers = clauses.map((clause) => fitsClause(clause, version));
  return answers.includes(undefined) ? undefined : !answers.includes(false);
}

/** A bare version counts as exact; `[1.0,2.0)` and its kin are intervals. */
export function fitsMaven(range: string, version: Version): boolean {
  const orderTo = (text: string): number => {
    const bound = parseVersion(text.trim());
    return bound ? compareVersions(version, bound) : NaN;
  };
  const intervals = [...range.matchAll(/([[(])([^,\])]*)(?:,([^\])]*))?([\])])/g)];
  if (intervals.length === 0) return orderTo(range) === 0;
  return intervals.some(([, open, low = '', high = low, close]) => {
    const above = low.trim() === '' || (open === '[' ? orderTo(low) >= 0 : orderTo(low) > 0);
    return (
      above && (high.trim() === '' || (close === ']' ? orderTo(high) <= 0 : orderTo(high) < 0))
    );
  });
}
