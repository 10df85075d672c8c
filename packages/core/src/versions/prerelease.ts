import type { Bump } from './bump';
import { bumpVersion, coreOf, pythonSuffix, type Version } from './version';

export const LABEL_RULE = 'use a word such as "rc", of letters, digits and "-"; vp adds the number';

export const isLabel = (text: string): boolean =>
  text.length <= 50 && /^[A-Za-z][0-9A-Za-z-]*(?:\.[0-9-]*[A-Za-z][0-9A-Za-z-]*)*$/.test(text);

const COUNTER = /\.(\d+)$/;

export function hasLabel({ prerelease, spelling }: Version, label: string): boolean {
  const own = prerelease.replace(COUNTER, '');
  // To Python, `a` and `alpha` are one label.
  const same = spelling === 'python' ? pythonSuffix(label) : undefined;
  return own === label || (same !== undefined && pythonSuffix(own) === same);
}

/** The next candidate for a bump. The counter goes on while the target and the label stay. */
export function nextCandidate(from: Version, bump: Bump, label: string): Version {
  const target = bumpVersion(from, bump);
  const goesOn = hasLabel(from, label) && coreOf(target) === coreOf(from);
  const count = goesOn ? Number(COUNTER.exec(from.prerelease)?.[1] ?? -1) + 1 : 0;
  const [, short] = from.spelling === 'python' ? (/^([abc])$/i.exec(label) ?? []) : [];
  const long = { a: 'alpha', b: 'beta', c: 'rc' }[short?.toLowerCase() ?? ''] ?? label;
  return { ...target, prerelease: `${long}.${count}`, metadata: '' };
}
