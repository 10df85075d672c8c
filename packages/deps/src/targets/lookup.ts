// Asks the registries for the versions of many packages at once.
import path from 'node:path';
import { attempt, cached, groupBy, quoted, runtimeError, VpError } from '@vp/core/system';
import type { LookupSettings } from '../config/rule-schema';
import type { Entry } from '../dependencies/entry';
import { lockValues } from '../locks/read';
import type { Site } from '../manifests/site';
import { mapConcurrently } from '../shell/concurrency';
import { commandError } from '../shell/outcome';
import { identityOf, type Job, type Outcome } from '../shell/job';
import type { Shell } from '../shell/shell';
import { type Releases, readReleases } from './releases';
import { compareRanked, versioningOf } from './versioning';

export interface LookupOptions {
  readonly concurrency: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** An entry whose rule can look it up. */
export interface Wanted {
  readonly entry: Entry;
  readonly lookup: LookupSettings;
}

function currentOf({ dependency, installed }: Entry): string {
  const { rank } = versioningOf(dependency.lookup);
  const [declared, locked] = [rank(dependency.version), rank(installed ?? '')];
  return declared && locked && compareRanked(locked, declared) >= 0
    ? locked.text
    : dependency.version;
}

function jobFor(site: Site, { entry, lookup }: Wanted): Job {
  const { manifest, declaration, name, withAllDependencies } = entry.dependency;
  if (name.startsWith('-')) {
    const message = `the name ${quoted(name)} would be taken for a flag`;
    throw runtimeError({ place: { file: manifest.file }, message, hint: 'fix the name' });
  }
  return {
    commands: lookup.commands ?? '',
    cwd: path.resolve(site.root, manifest.project),
    values: {
      package: name,
      constraint: declaration.operator.value,
      version: currentOf(entry),
      with_all_deps_flag: withAllDependencies ? '-W' : '',
      ...lockValues(site.root, manifest.project, manifest.locks[0]),
    },
    env: lookup.env,
    ...manifest.ecosystem.registry?.(declaration, manifest, site, lookup),
    timeoutSeconds: lookup.timeout_seconds,
    captures: true,
  };
}

function releasesFrom(outcome: Outcome, { entry, lookup }: Wanted): Releases {
  const { name, manifest } = entry.dependency;
  const releases = outcome.failure ?? attempt(() => readReleases(manifest.file, outcome, lookup));
  const refuse = (cause: string): VpError =>
    commandError(manifest.file, `cannot look up ${quoted(name)}: ${cause}`, outcome);
  if (typeof releases === 'string') throw refuse(releases);
  if (releases instanceof VpError) throw refuse(releases.problems[0]?.message ?? '');
  if (releases.versions.length === 0) throw refuse('the command printed no version');
  return releases;
}

/** The same command runs once in a project, however many manifests need it. */
export async function lookUp(
  site: Site,
  shell: Shell,
  wanted: readonly Wanted[],
  { concurrency, onProgress }: LookupOptions,
): Promise<Map<Entry, Releases | VpError>> {
  const results = new Map<Entry, Releases | VpError>();
  const requests = wanted.flatMap((item) => {
    const job = attempt(() => jobFor(site, item));
    if (!(job instanceof VpError)) return { ...item, job };
    results.set(item.entry, job);
    return [];
  });
  const batches = [...groupBy(requests, ({ job }) => identityOf(job)).values()];
  let done = 0;
  onProgress?.(done, batches.length);
  await mapConcurrently(batches, concurrency, async (batch) => {
    if (!batch[0]) return;
    const outcome = await shell.run(batch[0].job);
    const read = new Map<string, Releases | VpError>();
    for (const request of batch) {
      const key = JSON.stringify([request.entry.dependency.name, request.lookup]);
      results.set(
        request.entry,
        cached(read, key, () => attempt(() => releasesFrom(outcome, request))),
      );
    }
    onProgress?.(++done, batches.length);
  });
  return results;
}
