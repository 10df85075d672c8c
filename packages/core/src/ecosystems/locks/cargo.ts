import { itemsAt, scalarAt, textAt } from '@vp/core/formats';
import { literalVersion } from '../manifest';
import type { LockFormat, LockSlot, Package } from '../model';
import { excerpts, repeatsVersion, TOML_PACKAGE } from './slots';

// Where two crates share a name, a reference also has the version. One from a registry may go on
// with its source.
const REFERENCE = /(?<=^\s*")([\w-]+) (\d[^\s"]*)(?=")/gm;

export const readCargoLock: LockFormat['read'] = (source, folder, packages) => {
  const format = /^version = (\d+)\s*$/m.exec(source.text)?.[1] ?? '1';
  if (Number(format) > 4) return undefined;

  // A lock file may hold crates of other workspaces, which it reaches by path.
  const crateOf = (name: string, version?: string): Package | undefined => {
    const crates = packages.named(name);
    const here = crates.find(({ root }) => root === folder);
    return here ?? crates.find((crate) => literalVersion(crate)?.span.value === version);
  };

  const slots = (): LockSlot[] => {
    const local = new Map<string, Package | undefined>();
    const hasNoSource = (text: string): boolean =>
      text.startsWith('[[') && !/^source = /m.test(text);
    const entries = excerpts(source, 'toml', TOML_PACKAGE, hasNoSource).flatMap(
      ({ tree, place }) => {
        const [entry] = itemsAt(tree, 'package');
        const [name = '', version] = [textAt(entry, 'name'), textAt(entry, 'version')];
        const crate = crateOf(name, version);
        local.set(`${name} ${version ?? ''}`, crate);
        return repeatsVersion(place(scalarAt(entry, 'version')), crate);
      },
    );
    const references = [...source.text.matchAll(REFERENCE)].flatMap(
      ({ 0: reference, 2: value = '', index }) => {
        const end = index + reference.length;
        return repeatsVersion({ start: end - value.length, end, value }, local.get(reference));
      },
    );
    return [...entries, ...references];
  };

  // Only a dependency with a `path` is a link, and that never comes from a registry.
  return { isPublished: () => false, slots };
};
