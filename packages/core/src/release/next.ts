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

const isPython = ({ version, also }: Component): boolean =>
  isPythonFile(version.file) || also.some(({ file }) => nameOf(file) === 'pyproject.toml');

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
  const place = { file: component.version.file };
  if (
    (spelling === 'python' || isPython(component)) &&
    pythonSuffix(next.prerelease) === undefined
  ) {
    throw usageError({
      place,
      message: `Python has no prerelease label ${quoted(label)}`,
      hint: 'use alpha, beta, rc or dev',
    });
  }
  if (compareVersions(next, own) < 0) {
    const message = `${formatVersion(next)} would be below the current version, ${formatVersion(own)}`;
    throw usageError({
      place,
      message,
      hint: 'use a label that sorts later, as in alpha, beta, rc',
    });
  }
  return next;
}
