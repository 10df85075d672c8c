import { cached } from './collections';
import { ioProblem, runtimeError } from './errors';
import type { Files } from './files';
import { absolute, folderOf, inFolder, isOutside, nameOf, relative } from './paths';

const MAX_LINKS = 40;
const LOOKUPS_BEFORE_LISTING = 20;

interface Folder {
  /** Its name with every symlink followed. */
  readonly real: string;
  lookups: number;
  /** Its folders, which are no links. One listing saves asking about thousands of them. */
  subfolders?: ReadonlySet<string>;
}

function subfoldersOf(files: Files, path: string): Set<string> {
  try {
    return new Set(files.list(path).flatMap(({ name, isFolder }) => (isFolder ? name : [])));
  } catch {
    // A folder can allow entry but no listing.
    return new Set();
  }
}

/** A function that gives the one name of a file below `root`, with every symlink followed. */
export function linkResolver(files: Files, root: string): (file: string) => string {
  const folders = new Map<string, Folder>();
  const known = new Map<string, string>();

  const follow = (file: string, hops: number): string => {
    if (file === '' || (isOutside(file) && ['..', ''].includes(nameOf(file)))) return file;
    const [parent, name] = [folderOf(file), nameOf(file)];
    const folder = cached(folders, parent, (): Folder => ({
      real: follow(parent, hops),
      lookups: 0,
    }));
    const direct = folder.real === parent ? file : inFolder(folder.real, name);
    if (++folder.lookups === LOOKUPS_BEFORE_LISTING) {
      folder.subfolders = subfoldersOf(files, absolute(root, folder.real));
    }
    let target;
    try {
      if (!folder.subfolders?.has(name)) target = files.linkTarget(absolute(root, direct));
    } catch (error) {
      throw runtimeError(ioProblem('read', file, error));
    }
    if (target === undefined) return direct;
    if (hops === MAX_LINKS) throw runtimeError(ioProblem('read', file, { code: 'ELOOP' }));
    // A link to a file that is not there yet may still lead through other links.
    return follow(relative(root, target), hops + 1);
  };
  return (file) => cached(known, file, () => follow(file, 0));
}
