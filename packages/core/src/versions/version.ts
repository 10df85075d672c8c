import { loadSemver } from '@vp/core/system';
import type { Bump } from './bump';

export interface Version {
  /** Everything before the first digit, such as `v`. */
  readonly prefix: string;
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  /** In SemVer's spelling, such as `rc.1`; empty for a release. */
  readonly prerelease: string;
  readonly metadata: string;
  /** Python writes `1.2.3rc1` for `1.2.3-rc.1`. */
  readonly spelling: Spelling;
}

export type Spelling = 'semver' | 'python';

const NUMBER = String.raw`(0|[1-9]\d{0,14})`;
const WORDS = String.raw`[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*`;
const PYTHON_SUFFIX = String.raw`(?:(a|b|rc)(\d{1,15}))?(?:\.dev(\d{1,15}))?`;
const VERSION = new RegExp(
  String.raw`^([^\d\${\r\n]*)${NUMBER}(?:\.${NUMBER}(?:\.${NUMBER})?)?` +
    String.raw`(?:-(${WORDS})|${PYTHON_SUFFIX})(?:\+(${WORDS}))?$`,
);
const LEADING_ZERO = /(?:^|\.)0\d+(?:\.|$)/;
const MAX_LENGTH = 200;

const PYTHON_LABELS = new Map(
  Object.entries({ a: 'a', alpha: 'a', b: 'b', beta: 'b', rc: 'rc', c: 'rc', dev: '.dev' }),
);
const LONG_LABELS = new Map(Object.entries({ a: 'alpha', b: 'beta' }));

function pythonPrerelease(label?: string, count?: string, dev?: string): string {
  const stage = label === undefined ? '' : `${LONG_LABELS.get(label) ?? label}.${Number(count)}`;
  return dev === undefined ? stage : `${stage && `${stage}.`}dev.${Number(dev)}`;
}

/** `undefined` for a text that is no version. `1.2` counts as `1.2.0`. */
export function parseVersion(text: string): Version | undefined {
  const match = text.length <= MAX_LENGTH ? VERSION.exec(text) : null;
  if (!match || LEADING_ZERO.test(match[5] ?? '')) return undefined;
  const python = pythonPrerelease(match[6], match[7], match[8]);
  return {
    prefix: match[1] ?? '',
    major: Number(match[2]),
    minor: Number(match[3] ?? 0),
    patch: Number(match[4] ?? 0),
    prerelease: match[5] ?? python,
    metadata: match[9] ?? '',
    spelling: python === '' ? 'semver' : 'python',
  };
}

/** `rc.1` as `rc1`; `undefined` if Python has no such prerelease. */
export function pythonSuffix(prerelease: string): string | undefined {
  const [, label = '', count = '0', dev] =
    /^([a-z]+)(?:[.-]?(\d+))?(?:\.dev\.(\d+))?$/i.exec(prerelease) ?? [];
  const short = PYTHON_LABELS.get(label.toLowerCase());
  return short && `${short}${count}${dev === undefined ? '' : `.dev${dev}`}`;
}

export type Numbers = Pick<Version, 'major' | 'minor' | 'patch'>;

export const coreOf = ({ major, minor, patch }: Numbers): string => `${major}.${minor}.${patch}`;

/** Without prefix or metadata, in SemVer's spelling. */
export const semverOf = (version: Version): string =>
  coreOf(version) + (version.prerelease && `-${version.prerelease}`);

/** Without the prefix. */
export function bareVersion(version: Version): string {
  const python = version.spelling === 'python' ? pythonSuffix(version.prerelease) : undefined;
  const text = python === undefined ? semverOf(version) : coreOf(version) + python;
  return text + (version.metadata && `+${version.metadata}`);
}

export const formatVersion = (version: Version): string => version.prefix + bareVersion(version);

// The common case, without the cost of semver's reading the version again.
function afterRelease({ major, minor, patch }: Version, bump: Bump) {
  if (bump === 'major') return { major: major + 1, minor: 0, patch: 0 };
  return bump === 'minor'
    ? { major, minor: minor + 1, patch: 0 }
    : { major, minor, patch: patch + 1 };
}

/** As npm does: drops the prerelease and metadata, and promotes a candidate for that bump. */
export function bumpVersion(version: Version, bump: Bump): Version {
  if (bump === 'none') return version;
  const { prefix, prerelease, spelling } = version;
  const { major, minor, patch } = prerelease
    ? new (loadSemver().SemVer)(semverOf(version)).inc(bump)
    : afterRelease(version, bump);
  return { prefix, major, minor, patch, prerelease: '', metadata: '', spelling };
}

// Python puts a development release before an alpha, and before the candidate that it leads to.
// SemVer sorts a number before a word, and `dev` before `z`.
const inPythonOrder = (version: Version): string =>
  version.prerelease ? `${semverOf(version).replace('-dev.', '-0.')}.z` : semverOf(version);

export const compareNumbers = (a: Numbers, b: Numbers): number =>
  a.major - b.major || a.minor - b.minor || a.patch - b.patch;

export function compareVersions(a: Version, b: Version): number {
  if (!a.prerelease && !b.prerelease) return Math.sign(compareNumbers(a, b));
  const text = a.spelling === 'python' || b.spelling === 'python' ? inPythonOrder : semverOf;
  return loadSemver().compare(text(a), text(b));
}
