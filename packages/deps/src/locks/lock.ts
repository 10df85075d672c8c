// What the readers of lock files share.
import { treeOf } from '@vp/core/formats';
import { errorMessage, groupBy, loadSmolToml, type Source, sourceError } from '@vp/core/system';
import type { Declaration } from '../manifests/declaration';

/** One declaration, as a lock file is asked about it. */
export interface Query {
  readonly declaration: Declaration;
  /** The manifest's folder, from the project's. */
  readonly member: string;
  /** The package that the manifest defines. */
  readonly owner?: string;
}

/** The versions that a lock file holds for a declaration. There may be one for each platform. */
export type Lock = (query: Query) => readonly string[];
export type LockReader = (source: Source) => Lock;

export interface Locked {
  readonly name: string;
  readonly version?: string;
}

/** A lock file that holds the same versions for every manifest. */
export function flatLock(entries: readonly Locked[], normalize = (name: string) => name): Lock {
  const byName = groupBy(entries, ({ name }) => normalize(name));
  return ({ declaration }) =>
    (byName.get(normalize(declaration.name)) ?? []).flatMap(({ version }) => version ?? []);
}

/** A key of a value that a parser without positions gave. */
export const fieldOf = (value: unknown, key: string): unknown =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, key)
    ? Reflect.get(value, key)
    : undefined;

export function textOf(value: unknown, key: string): string | undefined {
  const field = fieldOf(value, key);
  return typeof field === 'string' ? field : undefined;
}

export function listOf(value: unknown, key: string): readonly unknown[] {
  const field = fieldOf(value, key);
  return Array.isArray(field) ? field : [];
}

/** The `[[package]]` tables. These files run to megabytes, so they are read without positions. */
export function tomlPackages(source: Source): (Locked & { readonly table: unknown })[] {
  try {
    return listOf(loadSmolToml().parse(source.text), 'package').map((table) => ({
      name: textOf(table, 'name') ?? '',
      version: textOf(table, 'version'),
      table,
    }));
  } catch (error) {
    // The slower parser names the line.
    treeOf(source, 'toml');
    throw sourceError(source, undefined, `not valid TOML: ${errorMessage(error)}`);
  }
}
