import SemVer from 'semver/classes/semver';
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

/** `undefined` for a text that is no version. `1.2` counts as `1.2.0`. */
export function parseVersion(text: string): Version | undefined {
  const match = text.length <= MAX_LENGTH ? VERSION.exec(text) : null;
  if (!match || LEADING_ZERO.test(match[5] ?? '')) return undefined;
  const [, prefix = '', major, minor = 0, patch = 0, suffix, label, count, dev, metadata = ''] =
    match;
  const python = [
    ...(label === undefined ? [] : [LONG_LABELS.get(label) ?? label, Number(count)]),
    ...(dev === undefined ? [] : ['dev', Number(dev)]),
  ];
  return {
    prefix,
    major: Number(major),
    minor: Number(minor),
    patch: Number(patch),
    prerelease: suffix ?? python.join('.'),
    metadata,
    spelling: python.length > 0 ? 'python' : 'semver',
  };
}

/** `rc.1` as `rc1`; `undefined` if Python has no such prerelease. */
export function pythonSuffix(prerelease: string): string | undefined {
  const [, label = '', count = '0', dev] =
    /^([a-z]+)(?:[.-]?(\d+))?(?:\.dev\.(\d+))?$/i.exec(prerelease) ?? [];
  const short = PYTHON_LABELS.get(label.toLowerCase());
  return short && `${short}${count}${dev === undefined ? '' : `.dev${dev}`}`;
}

export const coreOf = ({ major, minor, patch }: Version): string => `${major}.${minor}.${patch}`;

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

/** As npm does: drops the prerelease and metadata, and promotes a candidate for that bump. */
export function bumpVersion(version: Version, bump: Bump): Version {
  if (bump === 'none') return version;
  const { major, minor, patch } = new SemVer(semverOf(version)).inc(bump);
  return { ...version, major, minor, patch, prerelease: '', metadata: '' };
}

// Python puts a development release before an alpha, and before the candidate that it leads to.
// SemVer sorts a number before a word, and `dev` before `z`.
const inPythonOrder = (version: Version): string =>
  version.prerelease ? `${semverOf(version).replace('-dev.', '-0.')}.z` : semverOf(version);

export function compareVersions(a: Version, b: Version): number {
  const text = a.spelling === 'python' || b.spelling === 'python' ? inPythonOrder : semverOf;
  return new SemVer(text(a)).compare(text(b));
}
