// What a declared range admits, and how it is spelled with a new version.
import { compareRanked, type Ranked, sharedNumbers, type Versioning } from './versioning';

export interface Range {
  /** By its meaning, not as typed. */
  readonly operator: string;
  readonly version: Ranked;
}

/** How many of its version's leading numbers an operator holds fixed. */
function fixedNumbers({ operator, version: { numbers } }: Range): number {
  if (operator === '^') return Math.min(numbers[0] === 0 ? 2 : 1, numbers.length);
  if (operator === '~') return Math.min(2, numbers.length);
  if (operator === '~=') return Math.max(1, numbers.length - 1);
  return operator === '=' || operator === '==' ? numbers.length : 0;
}

export function admits(range: Range, candidate: Ranked): boolean {
  const order = compareRanked(candidate, range.version);
  if (range.operator === '<') return order < 0;
  if (range.operator === '<=') return order <= 0;
  if (range.operator === '>') return order > 0;
  return sharedNumbers(candidate, range.version) >= fixedNumbers(range);
}

const PARTS = /^(v?)(\d+(?:\.\d+)*)(.*)$/i;

/** The text that takes the place of `typed`. It keeps a `v`, and under `~=` its count of numbers. */
export function spell(
  versioning: Versioning,
  operator: string,
  typed: string,
  target: string,
): string {
  const [old, next] = [PARTS.exec(typed), PARTS.exec(target)];
  if (versioning.format !== 'semver' || !old || !next) return target;
  const [, prefix = '', oldNumbers = ''] = old;
  const [, , numbers = '', suffix = ''] = next;
  if (operator !== '~=') return prefix + numbers + suffix;
  const given = numbers.split('.');
  const kept = oldNumbers.split('.').map((_, index) => given[index] ?? '0');
  // Without its suffix a prerelease would lie below the range.
  const needsSuffix = given.length <= kept.length || versioning.rank(target)?.prerelease.length;
  return prefix + kept.join('.') + (needsSuffix ? suffix : '');
}
