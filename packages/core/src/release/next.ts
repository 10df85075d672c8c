// The version that a group of components gets.
import { isPythonFile } from '@vp/core/ecosystems';
import { nameOf, quoted, usageError } from '@vp/core/system';
import {
  type Bump,
  bumpVersion,
  compareVersions,
  formatVersion,
  nextCandidate,
  pythonSuffix,
  type Version,
} from '@vp/core/versions';
import type { Component } from '@vp/core/workspace';

export const highestVersion = (versions: readonly Version[]): Version =>
  versions.reduce((highest, version) =>
    compareVersions(version, highest) > 0 ? version : highest,
  );

/** Refuses a prerelease that Python cannot spell, for a version that stands in a Python file. */
export function assertSpellable(
  { version, also }: Pick<Component, 'version' | 'also'>,
  { prerelease, spelling }: Version,
): void {
  const isPython =
    spelling === 'python' ||
    isPythonFile(version.file) ||
    also.some(({ file }) => nameOf(file) === 'pyproject.toml');
  if (!isPython || prerelease === '' || pythonSuffix(prerelease) !== undefined) return;
  throw usageError({
    place: { file: version.file },
    message: `Python has no prerelease ${quoted(prerelease)}`,
    hint: 'use the label alpha, beta, rc or dev',
  });
}

/** `from` is the highest version of the component's group. The component keeps its own prefix and spelling. */
export function nextVersion(
  component: Component,
  own: Version,
  from: Version,
  bump: Bump,
  label?: string,
): Version {
  const { prefix, spelling } = own;
  if (label === undefined)
    return bumpVersion(from === own ? own : { ...from, prefix, spelling }, bump);
  const next = { ...nextCandidate(from, bump, label), prefix, spelling };
  assertSpellable(component, next);
  if (compareVersions(next, own) < 0) {
    const message = `${formatVersion(next)} would be below the current version, ${formatVersion(own)}`;
    throw usageError({
      place: { file: component.version.file },
      message,
      hint: 'use a label that sorts later, as in alpha, beta, rc',
    });
  }
  return next;
}
