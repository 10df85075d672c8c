import type { Content } from './encoding';

/** One file's change. Without `before` it is created; without `after` it is deleted. */
export interface Edit {
  readonly file: string;
  readonly before?: Content;
  readonly after?: Content;
}
