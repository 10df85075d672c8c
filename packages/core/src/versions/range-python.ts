// PEP 440 specifiers. Their bounds may be versions that vp itself would not release.
import { bareVersion, type Version } from './version';

const VERSION =
  /^v?(?:(\d+)!)?(\d+(?:\.\d+)*)(?:[-_.]?(alpha|a|beta|b|preview|pre|c|rc)[-_.]?(\d*))?(?:-(\d+)|[-_.]?(?:post|rev|r)[-_.]?(\d*))?(?:[-_.]?dev[-_.]?(\d*))?(?:\+([\w.-]+))?$/;

interface PythonVersion {
  /** The epoch, then the numbers. */
  readonly release: readonly number[];
  /** What orders the versions of one release: stage, its number, post and dev. */
  readonly suffix: readonly number[];
  readonly isPrerelease: boolean;
  readonly isPost: boolean;
  readonly local?: string;
}

function parse(text: string): PythonVersion | undefined {
  const match = VERSION.exec(text.toLowerCase());
  if (!match) return undefined;
  const [, epoch = '0', numbers = '', label, count, dashed, named, dev, local] = match;
  const post = dashed ?? named;
  const final = post === undefined && dev !== undefined ? -1 : 3;
  const stage = label === undefined ? final : ({ a: 0, b: 1 }[label.charAt(0)] ?? 2);
  return {
    release: [epoch, ...numbers.split('.')].map(Number),
    suffix: [stage, count ?? 0, post ?? -1, dev ?? Number.MAX_SAFE_INTEGER].map(Number),
    isPrerelease: label !== undefined || dev !== undefined,
    isPost: post !== undefined,
    local,
  };
}

/** Missing numbers count as 0. */
function compare(a: readonly number[], b: readonly number[]): number {
  const differences = [...a, ...b].map((_, index) => (a[index] ?? 0) - (b[index] ?? 0));
  return differences.find((difference) => difference !== 0) ?? 0;
}

function fitsClause(clause: string, version: PythonVersion): boolean | undefined {
  const [, operator, text = '', wildcard] =
    /^(===?|!=|~=|<=?|>=?)\s*(\S+?)(\.\*)?$/.exec(clause.trim()) ?? [];
  const bound = parse(text);
  if (operator === undefined || !bound) return undefined;
  const startsWith = (numbers: readonly number[]): boolean =>
    compare(version.release.slice(0, numbers.length), numbers) === 0;
  const byRelease = compare(version.release, bound.release);
  const order = byRelease || compare(version.suffix, bound.suffix);
  const equal = wildcard
    ? startsWith(bound.release)
    : order === 0 && (bound.local === undefined || bound.local === version.local);
  switch (operator) {
    case '!=':
      return !equal;
    case '~=':
      return order >= 0 && startsWith(bound.release.slice(0, -1));
    case '<':
      // `<2` bars the candidates for 2 as well.
      return order < 0 && (byRelease !== 0 || bound.isPrerelease || bound.isPost);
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

/** `undefined` for a text that is no list of specifiers, or a version that Python cannot spell. */
export function fitsPython(range: string, version: Version): boolean | undefined {
  const own = parse(bareVersion({ ...version, spelling: 'python' }));
  const clauses = range.split(',').filter((clause) => clause.trim() !== '');
  const answers = clauses.map((clause) => own && fitsClause(clause, own));
  return answers.includes(undefined) ? undefined : !answers.includes(false);
}
