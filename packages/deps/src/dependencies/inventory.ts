// Every declaration under the root, and what is installed for those that the filters select.
import path from 'node:path';
import {
  attempt,
  attemptAsync,
  compareText,
  type Context,
  groupBy,
  isOutside,
  quoted,
  throwAll,
  unique,
  VpError,
} from '@vp/core/system';
import type { DepsConfig } from '../config/load';
import { type Installed, lockOpener } from '../locks/read';
import { findManifests, type Manifest } from '../manifests/find';
import { type Contents, readManifest } from '../manifests/read';
import { openSite, type Site } from '../manifests/site';
import { mapConcurrently } from '../shell/concurrency';
import type { Shell } from '../shell/shell';
import { admits } from '../targets/range';
import { compareRanked, sameVersion, versioningOf } from '../targets/versioning';
import { type Dependency, resolveDependency, withOrdinals } from './dependency';
import type { Entry } from './entry';
import { dependencyFilter, type Filters, manifestFilter } from './filters';

export interface Scanned {
  readonly manifest: Manifest;
  readonly contents: Contents | VpError;
}

export async function scanManifests(site: Site, { settings }: DepsConfig): Promise<Scanned[]> {
  if (Object.keys(settings.rules ?? {}).length === 0) {
    site.context.warn('the config has no rules; add "extends: [default]" for the built-in ones');
  }
  return (await findManifests(site, settings)).map((manifest) => ({
    manifest,
    contents: attempt(() => readManifest(site, manifest)),
  }));
}

export const failuresOf = (scanned: readonly Scanned[]): VpError[] =>
  scanned.flatMap(({ contents }) => (contents instanceof VpError ? contents : []));

/** The manifests of the workspaces that reach above the root. Their members are no registry's. */
async function scanNeighbours(
  context: Context,
  config: DepsConfig,
  scanned: readonly Scanned[],
): Promise<Scanned[]> {
  const outer = unique(scanned.map(({ manifest }) => manifest.project).filter(isOutside));
  const sites = outer.map((project) => openSite(context, path.resolve(config.root, project)));
  const found = await Promise.all(sites.map((site) => scanManifests(site, config)));
  return found.flat().filter(({ manifest }) => manifest.project === '');
}

const validOf = (scanned: readonly Scanned[]) =>
  scanned.flatMap(({ manifest, contents }) =>
    contents instanceof VpError ? [] : { manifest, ...contents },
  );

function dependenciesOf(
  scanned: readonly Scanned[],
  neighbours: readonly Scanned[],
  { settings }: DepsConfig,
): Dependency[] {
  const keyOf = ({ rule, ecosystem }: Manifest, name: string): string =>
    `${rule.manager ?? ''}\0${ecosystem.normalize(name)}`;
  const defined = new Set(
    validOf([...scanned, ...neighbours]).flatMap(({ manifest, name }) =>
      name ? keyOf(manifest, name) : [],
    ),
  );
  return validOf(scanned).flatMap(({ manifest, name: owner, declarations }) => {
    const isDefined = (name: string): boolean => defined.has(keyOf(manifest, name));
    return withOrdinals(declarations).map((placed) =>
      resolveDependency({ ...placed, manifest, owner }, settings, isDefined),
    );
  });
}

/** Of several locked versions, the declared one; else the highest that fits; else the highest. */
function likeliest(
  versions: readonly string[],
  { lookup, operator, version }: Dependency,
): string | undefined {
  if (versions.length < 2) return versions[0];
  const order = versioningOf(lookup);
  const declared = order.rank(version);
  const ranked = versions.flatMap((text) => order.rank(text) ?? []).sort(compareRanked);
  const fitting = ranked.filter(
    (item) => declared && admits({ operator, version: declared }, item),
  );
  const same = versions.find((text) => sameVersion(order, text, version));
  return same ?? (fitting.at(-1) ?? ranked.at(-1))?.text ?? versions[0];
}

function listed(dependency: Dependency, locked: Installed | VpError): Entry {
  const { standing, manifest, declaration, version } = dependency;
  if (locked instanceof VpError) return { dependency, status: standing ?? 'Failed', error: locked };
  if (manifest.rule.self_pinning) {
    const single = versioningOf(dependency.lookup).rank(version);
    return { dependency, status: standing ?? 'SelfPinned', installed: single?.text };
  }
  const installed = likeliest(locked(declaration), dependency);
  const missing = manifest.rule.lock_files?.length ? 'LockMissing' : 'NotConfigured';
  const found = installed === undefined ? 'NotInLock' : 'LockFound';
  return {
    dependency,
    installed,
    status: standing ?? (manifest.locks.length > 0 ? found : missing),
  };
}

export interface Inventory {
  readonly site: Site;
  /** All of them, whatever the filters. */
  readonly manifests: readonly Manifest[];
  /** Sorted by file, name and place, with the statuses of `list`. */
  readonly entries: readonly Entry[];
  /** The selected manifests that do not parse. */
  readonly errors: readonly VpError[];
}

const LOCK_CONCURRENCY = 4;

export async function takeInventory(
  context: Context,
  config: DepsConfig,
  shell: Shell,
  filters: Filters,
): Promise<Inventory> {
  const site = openSite(context, config.root);
  const wantsManifest = manifestFilter(site, config.settings, filters);
  const scanned = await scanManifests(site, config);
  const selected = scanned.filter(({ manifest }) => wantsManifest(manifest));
  if (selected.length === 0 && scanned.length > 0 && filters.file?.length) {
    const globs = filters.file.map(quoted).join(', ');
    context.warn(`no manifest is selected by ${globs}; for the name of a package, use --name`);
  }
  const errors = failuresOf(selected);
  const all = dependenciesOf(scanned, await scanNeighbours(context, config, scanned), config);
  const wants = attempt(() => dependencyFilter(config.settings, filters, all));
  if (wants instanceof VpError) {
    // The name may stand in a file that does not parse.
    throwAll([...errors, wants]);
    throw wants;
  }

  const chosen = all.filter(
    (dependency) => wantsManifest(dependency.manifest) && wants(dependency),
  );
  const openLocks = lockOpener(site, shell);
  const byManifest = [...groupBy(chosen, ({ manifest }) => manifest)];
  const lists = await mapConcurrently(byManifest, LOCK_CONCURRENCY, async ([manifest, own]) => {
    const locked = await attemptAsync(openLocks(manifest, own[0]?.owner));
    return own.toSorted((a, b) => compareText(a.name, b.name)).map((item) => listed(item, locked));
  });
  return {
    site,
    manifests: scanned.map(({ manifest }) => manifest),
    entries: lists.flat(),
    errors,
  };
}
