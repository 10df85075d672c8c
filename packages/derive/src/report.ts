import type { Variables } from './output/variables';
import type { KeyedType } from './rules/branch-type';
import type { BranchName } from './rules/detached';
import type { Derivation } from './rules/steps';

export interface Derived {
  /** Absent for the repository as a whole. */
  readonly component?: string;
  readonly derivation: Derivation;
  readonly variables: Variables;
}

export interface DeriveReport {
  readonly configFile?: string;
  readonly branch: BranchName & KeyedType;
  /** One, unless all components were asked for; those are in name order. */
  readonly results: readonly Derived[];
}
