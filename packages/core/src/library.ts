// The package's public exports. Each function returns what its command prints with --json.
// Imports are by name, because a namespace would bring all its module's types into library.d.ts.
import {
  add as addPlan,
  addJson,
  type AddJson,
  type AddOptions as AddFlags,
} from '@vp/core/operations/add';
import {
  apply as applyPlans,
  applyJson,
  type ApplyJson,
  type ApplyOptions as ApplyFlags,
} from '@vp/core/operations/apply';
import {
  check as checkCoverage,
  checkJson,
  type CheckJson,
  type CheckOptions as CheckFlags,
} from '@vp/core/operations/check';
import {
  status as listPlans,
  statusJson,
  type StatusJson,
  type StatusOptions as StatusFlags,
} from '@vp/core/operations/status';
import { type Context, createContext } from '@vp/core/system';
import type { Bump } from '@vp/core/versions';

export type { AddJson as AddResult } from '@vp/core/operations/add';
export type { ApplyJson as ApplyResult } from '@vp/core/operations/apply';
export type { CheckJson as CheckResult } from '@vp/core/operations/check';
export type { StatusJson as StatusResult } from '@vp/core/operations/status';
export { type Problem, VpError } from '@vp/core/system';
export type { Bump } from '@vp/core/versions';

export interface CommonOptions {
  /** A folder at or below that of vp.yaml. Default: the current folder. */
  readonly cwd?: string;
  /** Gets what the command would print as a warning. */
  readonly onWarning?: (message: string) => void;
}

interface Detailed {
  /** Adds the keys that `--details` adds. */
  readonly details?: boolean;
}

export interface AddOptions extends CommonOptions, Omit<AddFlags, 'releases' | 'affected'> {
  /** A bump for each component's name. */
  readonly releases?: Readonly<Record<string, Bump>>;
  /** This bump for every component that `check` finds missing. */
  readonly affected?: Bump;
}
export interface StatusOptions extends CommonOptions, Detailed, StatusFlags {}
export interface CheckOptions extends CommonOptions, Detailed, CheckFlags {}
export interface ApplyOptions extends CommonOptions, Detailed, ApplyFlags {}

const contextOf = ({ cwd, onWarning }: CommonOptions): Context =>
  createContext({ cwd, warn: onWarning });

/** Exactly what is printed: a key without a value is absent. */
const asPrinted = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

/** Writes a plan. */
export async function add(options: AddOptions): Promise<AddJson> {
  const releases = Object.entries(options.releases ?? {});
  return asPrinted(addJson(await addPlan(contextOf(options), { ...options, releases })));
}

/** The pending plans, and the versions that they lead to. */
export async function status(options: StatusOptions = {}): Promise<StatusJson> {
  return asPrinted(statusJson(await listPlans(contextOf(options), options), options));
}

/** Which changed components lack a plan. It returns, and does not throw, when some do. */
export async function check(options: CheckOptions = {}): Promise<CheckJson> {
  return asPrinted(checkJson(await checkCoverage(contextOf(options), options), options));
}

/** Folds the plans into the version files, all or nothing. */
export async function apply(options: ApplyOptions = {}): Promise<ApplyJson> {
  return asPrinted(applyJson(await applyPlans(contextOf(options), options), options));
}
