// What a dependency's range admits, and how it follows a release, by each ecosystem's own rules.
import { loadSemver } from '@vp/core/system';
import { fitsMaven } from './range-maven';
import { fitsPython } from './range-python';
import { bareVersion, semverOf, type Version } from './version';

export type Dialect = 'npm' | 'cargo' | 'helm' | 'python' | 'maven';

const SIMPLE =
  /^(\s*(?:\^|~=|~|==|=|>=)?\s*v?)(\d+(?:\.\d+){0,2})(?:((?:\.[*xX]){1,2})|(-[\w.-]+|\.?(?:a|b|rc|dev)\d+(?:\.dev\d+)?)?(?:\+[\w.-]+)?)(\s*)$/;

/** One version, bare or after an operator. Only such a range is ever rewritten. */
export const isSimpleRange = (range: string): boolean => SIMPLE.test(range);

export const namesPrerelease = (range: string): boolean => SIMPLE.exec(range)?.[4] !== undefined;

function satisfies(
  range: string,
  version: Version,
  includePrerelease = false,
): boolean | undefined {
  try {
    const { Range } = loadSemver();
    const plain = new Range(range);
    // Read with the option, `1.2` would reach down to the candidates for 1.2.0.
    const wanted = includePrerelease ? new Range(plain.range, { includePrerelease }) : plain;
    return wanted.test(semverOf(version));
  } catch {
    return undefined;
  }
}

function fitsCargo(range: string, version: Version): boolean | undefined {
  const isBare = (clause: string): boolean => /^\d[\d.]*(?:$|[-+])/.test(clause);
  const clauses = range.split(',').map((clause) => clause.trim());
  return satisfies(clauses.map((one) => (isBare(one) ? `^${one}` : one)).join(' '), version);
}

/** Helm joins with commas too, has `!=`, and admits any prerelease once a range names one. */
function fitsHelm(range: string, version: Version): boolean | undefined {
  const UNEQUAL = /!=\s*([^\s,]+)/g;
  // To Helm, `~0.0.0` has no upper bound.
  const answers = range
    .replace(/~(?=\s*v?0\.0\.0\b)/g, '>=')
    .split('||')
    .map((part) => {
      const barred = [...part.matchAll(UNEQUAL)].some(([, other = '']) =>
        satisfies(other, version),
      );
      return (
        !barred &&
        satisfies(part.replace(UNEQUAL, '').replaceAll(',', ' '), version, /\d-\w/.test(part))
      );
    });
  return answers.includes(undefined) ? undefined : answers.includes(true);
}

const FITS: Record<Dialect, (range: string, version: Version) => boolean | undefined> = {
  npm: satisfies,
  cargo: fitsCargo,
  helm: fitsHelm,
  python: fitsPython,
  maven: fitsMaven,
};

/** False also for a text that is no range, such as a tag or a URL. */
export function fits(range: string, dialect: Dialect, version: Version): boolean {
  // npm links a package next door for these whatever its version. Cargo and Helm bar a prerelease.
  const isOpen = range.trim() === '' || (range.trim() === '*' && dialect === 'npm');
  return isOpen || FITS[dialect](range, version) === true;
}

/** Whether those who depend by this range would not get the new version. */
export function leaves(range: string, dialect: Dialect, next: Version): boolean {
  // pip passes over a prerelease unless the range names one.
  const unasked =
    dialect === 'python' &&
    next.prerelease !== '' &&
    isSimpleRange(range) &&
    !namesPrerelease(range);
  return unasked || !fits(range, dialect, next);
}

/** A simple range at the new version, with its operator and its number of parts if those can hold it. */
export function rewriteRange(range: string, dialect: Dialect, next: Version): string | undefined {
  const [, operator, numbers, wildcard = '', , trailing = ''] = SIMPLE.exec(range) ?? [];
  if (operator === undefined || numbers === undefined) return undefined;
  const parts = [next.major, next.minor, next.patch].slice(0, numbers.split('.').length);
  const short = operator + parts.join('.') + wildcard + trailing;
  if (next.prerelease === '' && dialect !== 'maven' && fits(short, dialect, next)) return short;
  const spelling = dialect === 'python' ? 'python' : 'semver';
  return operator + bareVersion({ ...next, spelling, metadata: '' }) + trailing;
}
