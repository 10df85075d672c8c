import type { VpError } from '@vp/core/system';
import type { Choice } from '../targets/choose';
import type { Dependency, Standing } from './dependency';

type LockStatus = 'LockFound' | 'NotInLock' | 'LockMissing' | 'SelfPinned';
type UpdateStatus = 'UpToDate' | 'Outdated' | 'Planned' | 'Updated';
export type Status = Standing | LockStatus | UpdateStatus | 'Failed' | 'NotConfigured';

/** One row of `list`, `outdated` or `update`. */
export interface Entry {
  readonly dependency: Dependency;
  readonly status: Status;
  readonly installed?: string;
  readonly choice?: Choice;
  readonly error?: VpError;
}
