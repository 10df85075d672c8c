// The versions that a manifest's lock files hold.
import path from 'node:path';
import { assertIntact, documentsOf } from '@vp/core/formats';
import { cached, folderOf, relative, type Source } from '@vp/core/system';
import type { LockFormat } from '../config/formats';
import type { LockEntry } from '../config/rule-schema';
import { orDefault } from '../config/schema';
import { LOCK_READERS } from '../ecosystems';
import type { Declaration } from '../manifests/declaration';
import type { Manifest } from '../manifests/find';
import { extractAll, type Extracted, hasPatterns } from '../manifests/raw';
import type { Site } from '../manifests/site';
import { readXml } from '../manifests/xml';
import { commandError, printedDocuments } from '../shell/outcome';
import type { Values } from '../shell/script';
import type { Shell } from '../shell/shell';
import type { LockFile } from './find';
import { readListing } from './listing';
import { flatLock, type Lock } from './lock';

const DEFAULT_TIMEOUT_SECONDS = 60;

type Normalize = (name: string) => string;

function lockOf(found: readonly Extracted[], normalize: Normalize): Lock {
  const entries = found.map(({ name, version }) => ({ name, version: version.value.trim() }));
  return flatLock(
    entries.filter(({ version }) => version !== ''),
    normalize,
  );
}

const isTree = (format?: LockFormat) => format === 'json' || format === 'yaml' || format === 'toml';

function fromFile(source: Source, entry: LockEntry, normalize: Normalize): Lock {
  const { format, extraction } = entry;
  const own = format && LOCK_READERS[format];
  if (!hasPatterns(extraction)) {
    if (own) return own(source);
    if (format === 'xml') return lockOf(readXml(source, { extraction }), normalize);
    if (isTree(format)) return readListing(documentsOf(source, format), {}, normalize);
  }
  assertIntact(source);
  return lockOf(extractAll(extraction ?? {}, source.text), normalize);
}

/** `{{lock_file}}` and `{{base_dir}}`. They are absolute, so that they hold after a `cd`. */
export function lockValues(root: string, project: string, lock: LockFile | undefined): Values {
  const file = lock && path.resolve(root, lock.file);
  return { lock_file: file, base_dir: file ? path.dirname(file) : path.resolve(root, project) };
}

async function readLock(
  site: Site,
  shell: Shell,
  manifest: Manifest,
  lock: LockFile,
): Promise<Lock> {
  const { file, entry } = lock;
  const { normalize } = manifest.ecosystem;
  if (!entry.commands?.trim()) {
    const source = site.read(file);
    return source ? fromFile(source, entry, normalize) : () => [];
  }
  const outcome = await shell.run({
    commands: entry.commands,
    cwd: path.resolve(site.root, manifest.project),
    values: lockValues(site.root, manifest.project, lock),
    env: entry.env,
    timeoutSeconds: orDefault(entry.timeout_seconds, DEFAULT_TIMEOUT_SECONDS),
    captures: true,
  });
  if (outcome.failure !== undefined) throw commandError(file, outcome.failure, outcome);
  const how = entry.command_extraction ?? {};
  return how.format === 'raw'
    ? lockOf(extractAll({ pattern: how.pattern }, outcome.stdout), normalize)
    : readListing(printedDocuments(file, outcome, 'json'), how, normalize);
}

/** The versions of a declaration, from the first of its manifest's lock files that has any. */
export type Installed = (declaration: Declaration) => readonly string[];

/** A function that opens a manifest's lock files. Each file is read, or its commands run, once. */
export function lockOpener(
  site: Site,
  shell: Shell,
): (manifest: Manifest, owner?: string) => Promise<Installed> {
  const known = new Map<string, Promise<Lock>>();
  return async (manifest, owner) => {
    const { ruleName, rule, project, file } = manifest;
    const locks: Lock[] = [];
    for (const lock of rule.self_pinning ? [] : manifest.locks) {
      const key = JSON.stringify([ruleName, lock.file, lock.entry.files]);
      locks.push(await cached(known, key, () => readLock(site, shell, manifest, lock)));
    }
    const member = relative(
      path.resolve(site.root, project),
      path.resolve(site.root, folderOf(file)),
    );
    return (declaration) =>
      locks.map((lock) => lock({ declaration, member, owner })).find(({ length }) => length > 0) ??
      [];
  };
}
