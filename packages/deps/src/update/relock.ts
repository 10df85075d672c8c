// Carries out one unit: the edit, the commands, and the check that each lock holds its target.
import path from 'node:path';
import {
  type Context,
  type Edit,
  firstFew,
  groupBy,
  quoted,
  unique,
  VpError,
} from '@vp/core/system';
import { writeEdits } from '@vp/core/system/writes';
import type { Dependency } from '../dependencies/dependency';
import { lockOpener, lockValues } from '../locks/read';
import { openSite } from '../manifests/site';
import type { Job } from '../shell/job';
import { commandError } from '../shell/outcome';
import { mentions } from '../shell/script';
import type { Shell } from '../shell/shell';
import { sameVersion, versioningOf } from '../targets/versioning';
import { asPin, asRange, editsFor, locateMoves } from './edit';
import { describeMoves, type Move, type Unit } from './units';

/** Where an update happens, and with what. */
export interface Workshop {
  readonly context: Context;
  readonly root: string;
  readonly shell: Shell;
  readonly skipLock: boolean;
}

/** No command runs where it would create a lock file that the project does not have. */
export const hasCommands = ({ update, manifest }: Dependency): boolean =>
  Boolean(update?.commands?.trim()) &&
  (manifest.locks.length > 0 || !manifest.rule.lock_files?.length);

/** Equal for the moves that one run of the commands serves. */
function batchOf({ dependency: { manifest, update, name }, target }: Move): string {
  const each = mentions(update?.commands ?? '', 'package');
  const own = each ? [manifest.ecosystem.normalize(name), target] : [];
  return JSON.stringify([manifest.project, update?.commands, update?.env, ...own]);
}

function jobFor(root: string, { dependency, target }: Move, batch: readonly Move[]): Job {
  const { manifest, update, name, declaration } = dependency;
  const limits = batch.map((move) => move.dependency.update?.timeout_seconds ?? 0);
  return {
    commands: update?.commands ?? '',
    cwd: path.resolve(root, manifest.project),
    values: {
      package: name,
      packages: unique(batch.map((move) => move.dependency.name)),
      constraint: declaration.operator.value,
      version: target,
      with_all_deps_flag: batch.some((move) => move.dependency.withAllDependencies) ? '-W' : '',
      ...lockValues(root, manifest.project, manifest.locks[0]),
    },
    env: update?.env,
    timeoutSeconds: limits.includes(0) ? 0 : limits.reduce((a, b) => Math.max(a, b)),
  };
}

async function runCommands({ root, shell }: Workshop, moves: readonly Move[]): Promise<void> {
  for (const batch of groupBy(moves, batchOf).values()) {
    if (!batch[0]) continue;
    const outcome = await shell.run(jobFor(root, batch[0], batch));
    if (outcome.failure === undefined) continue;
    const what = firstFew(describeMoves(batch), 5);
    throw commandError(
      batch[0].dependency.manifest.file,
      `cannot update ${what}: ${outcome.failure}`,
      outcome,
    );
  }
}

/** A move whose lock file holds another version than the target. */
interface Stray extends Move {
  readonly locked: readonly string[];
}

async function findStrays(
  { context, root, shell }: Workshop,
  moves: readonly Move[],
): Promise<Stray[]> {
  const site = openSite(context, root);
  const openLocks = lockOpener(site, shell);
  const strays: Stray[] = [];
  for (const { dependency, target, declaration } of locateMoves(site, moves)) {
    const locked = (await openLocks(dependency.manifest, dependency.owner))(declaration);
    const order = versioningOf(dependency.lookup);
    if (locked.length === 0 || locked.some((version) => sameVersion(order, version, target)))
      continue;
    strays.push({ dependency, target, locked });
  }
  return strays;
}

function strayError(strays: readonly Stray[]): VpError {
  const problems = strays.map(({ dependency: { name, manifest }, target, locked }) => ({
    place: { file: manifest.locks[0]?.file ?? manifest.file },
    message: `${quoted(name)} is locked at ${unique(locked).join(', ')}, not at its target ${target}`,
    hint: 'look for an override or another range that holds it there, or add it to "ignore"',
  }));
  return new VpError(3, problems);
}

const reversed = ({ file, before, after }: Edit): Edit => ({ file, before: after, after: before });

/** Returns the moves that it made. After a failure the caller puts the files back. */
export async function applyUnit(workshop: Workshop, unit: Unit): Promise<Move[]> {
  const { context, root, skipLock } = workshop;
  const moves = locateMoves(openSite(context, root), unit);
  writeEdits(root, editsFor(moves, asRange));
  const locking = moves.filter(({ dependency }) => !skipLock && hasCommands(dependency));
  await runCommands(workshop, locking);

  // A package manager takes the highest version that fits, but keeps a locked one that does.
  const strays = await findStrays(workshop, locking);
  if (strays.length === 0) return moves;
  const pins = editsFor(locateMoves(openSite(context, root), strays), asPin);
  writeEdits(root, pins);
  await runCommands(workshop, strays);
  writeEdits(root, pins.map(reversed));
  await runCommands(workshop, strays);
  const stubborn = await findStrays(workshop, locking);
  if (stubborn.length > 0) throw strayError(stubborn);
  return moves;
}
