// vp names a file by its path from a root folder, with `/`. The root itself is the empty text.
import path from 'node:path';

export function absolute(root: string, file: string): string {
  if (file === '') return root;
  // Node takes `/` on Windows too, and this is many times faster than path.join.
  return path.isAbsolute(file) ? file : `${root}/${file}`;
}

/** The name of a path as seen from a root. */
export function relative(root: string, target: string): string {
  return path.relative(root, path.resolve(root, target)).split(path.sep).join('/');
}

const NEEDS_TIDYING = /(^|\/)\.{0,2}(\/|$)|\\|:/;

/** A path as a user typed it, in the one spelling that vp compares and prints. */
export function tidyPath(root: string, typed: string): string {
  return NEEDS_TIDYING.test(typed) ? relative(root, typed) : typed;
}

export function folderOf(file: string): string {
  const slash = file.lastIndexOf('/');
  return slash < 0 ? '' : file.slice(0, slash);
}

export const nameOf = (file: string): string => file.slice(file.lastIndexOf('/') + 1);

export const inFolder = (folder: string, name: string): string =>
  folder === '' ? name : `${folder}/${name}`;

/** Follows a path such as `../util` that a file in `folder` holds. */
export function resolveFrom(folder: string, target: string): string {
  const joined = path.posix.join(folder, target.replaceAll('\\', '/')).replace(/\/$/, '');
  return joined === '.' ? '' : joined;
}

export const isOutside = (file: string): boolean =>
  file === '..' || file.startsWith('../') || path.isAbsolute(file);

/** Whether a path is the folder or lies beneath it. */
export function isWithin(folder: string, file: string): boolean {
  if (folder === '') return !isOutside(file);
  return file.startsWith(folder) && (file.length === folder.length || file[folder.length] === '/');
}

/** The part of a path below a folder that holds it. */
export const below = (folder: string, file: string): string =>
  folder === '' ? file : file.slice(folder.length + 1);

/** The first answer for a folder or one above it, up to the root. */
export function findAbove<T>(start: string, ask: (folder: string) => T | undefined): T | undefined {
  for (let folder = start; ; folder = folderOf(folder)) {
    const answer = ask(folder);
    if (answer !== undefined || folder === '') return answer;
  }
}

/** An absolute folder and all above it, nearest first. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}
