// What a release leaves for other tools to bring up to date.
import { modulePathFor, type Package } from '@vp/core/ecosystems';
import { folderOf, inFolder } from '@vp/core/system';
import type { Version } from '@vp/core/versions';
import type { Component, LockFile, Workspace } from '@vp/core/workspace';

/** Whether a release concerns a lock file that vp cannot edit. */
export function isConcerned(
  { covers, index, format }: LockFile,
  isReleased: (item: Package) => boolean,
): boolean {
  return covers.some(
    (item) =>
      (!format.dependenciesOnly && isReleased(item)) ||
      index.linksFrom(item).some(({ to }) => isReleased(to)),
  );
}

export function staleLockWarning({ file, format }: LockFile): string {
  return `${file}: this lock file is stale after the release; run "${format.command}" in its folder`;
}

export function goModuleWarnings(
  { sources }: Workspace,
  component: Component,
  { major }: Version,
): string[] {
  const file = inFolder(component.folder ?? folderOf(component.version.file), 'go.mod');
  const source = major < 2 ? undefined : sources.read(file);
  const path = source && modulePathFor(source, major);
  return path === undefined
    ? []
    : [
        `${file}: Go needs /v${major} in the module's path; run "go mod edit -module ${path}" and update its imports`,
      ];
}
