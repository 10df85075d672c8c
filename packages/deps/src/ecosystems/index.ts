import type { Settings } from '../config/schema';
import { cargo } from './cargo';
import { composer } from './composer';
import { dotnet } from './dotnet';
import { go } from './go';
import { asTyped, type Ecosystem } from './model';
import { npm } from './npm';
import { python } from './python';

export type { Ecosystem } from './model';

/** By `manager`. Of two rules for one file, the earlier wins unless only the other has a lock. */
const ECOSYSTEMS = new Map<string | undefined, Ecosystem>([
  ['js', npm],
  ['php', composer],
  ['python', python],
  ['golang', go],
  ['dotnet', dotnet],
  ['rust', cargo],
]);

const UNKNOWN: Ecosystem = { rules: {}, normalize: asTyped };

export const ecosystemFor = (manager?: string): Ecosystem => ECOSYSTEMS.get(manager) ?? UNKNOWN;

const all = [...ECOSYSTEMS.values()];

/** What `extends: [default]` stands for. */
export const DEFAULT_SETTINGS: Settings = {
  rules: Object.fromEntries(all.flatMap(({ rules }) => Object.entries(rules))),
};

export const LOCK_READERS: NonNullable<Ecosystem['locks']> = Object.fromEntries(
  all.flatMap(({ locks = {} }) => Object.entries(locks)),
);
