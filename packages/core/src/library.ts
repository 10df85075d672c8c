// The package's public exports. Each function returns what its command prints with --json.
import * as adding from '@vp/core/operations/add';
import * as applying from '@vp/core/operations/apply';
import * as checking from '@vp/core/operations/check';
import * as listing from '@vp/core/operations/status';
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

export interface AddOptions
  extends CommonOptions, Omit<adding.AddOptions, 'releases' | 'affected'> {
  /** A bump for each component's name. */
  readonly releases?: Readonly<Record<string, Bump>>;
  /** This bump for every component that `check` finds missing. */
  readonly affected?: Bump;
}
export interface StatusOptions extends CommonOptions, Detailed, listing.StatusOptions {}
export interface CheckOptions extends CommonOptions, Detailed, checking.CheckOptions {}
export interface ApplyOptions extends CommonOptions, Detailed, applying.ApplyOptions {}

const contextOf = ({ cwd, onWarning }: CommonOptions): Context =>
  createContext({ cwd, warn: onWarning });

/** Exactly what is printed: a key without a value is absent. */
const asPrinted = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

/** Writes a plan. */
export async function add(options: AddOptions): Promise<adding.AddJson> {
  const releases = Object.entries(options.releases ?? {});
  return asPrinted(adding.addJson(await adding.add(contextOf(options), { ...options, releases })));
}

/** The pending plans, and the versions that they lead to. */
export async function status(options: StatusOptions = {}): Promise<listing.StatusJson> {
  return asPrinted(listing.statusJson(await listing.status(contextOf(options), options), options));
}

/** Which changed components lack a plan. It returns, and does not throw, when some do. */
export async function check(options: CheckOptions = {}): Promise<checking.CheckJson> {
  return asPrinted(checking.checkJson(await checking.check(contextOf(options), options), options));
}

/** Folds the plans into the version files, all or nothing. */
export async function apply(options: ApplyOptions = {}): Promise<applying.ApplyJson> {
  return asPrinted(applying.applyJson(await applying.apply(contextOf(options), options), options));
}
