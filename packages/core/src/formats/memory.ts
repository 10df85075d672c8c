// A tree can take a hundred bytes for each byte of its file, and a library's tree far more. Node
// ends a process that runs out of memory with no word of the file, so vp refuses the file first.
import { loadV8, type Source, sourceError } from '@vp/core/system';

/** No shorter text needs a check. */
export const SURELY_FITS = 20_000;
// An edit makes more of the text: the new one, and both again in the journal.
const COPIES = 8;
const STEPS_BETWEEN_CHECKS = 50_000;

/** Throws if the memory that `peak` foresees, from the bytes now in use, is more than Node has. */
export function assertRoom(source: Source, peak: (used: number) => number): void {
  const { used_heap_size: used, heap_size_limit: limit } = loadV8().getHeapStatistics();
  if (peak(used) < limit) return;
  const message = `reading this file would pass Node's memory limit of ${Math.round(limit / 2 ** 20)} MB`;
  const hint = 'raise it with NODE_OPTIONS=--max-old-space-size=MB, or split the file';
  throw sourceError(source, undefined, message, hint);
}

/** A function to call at each step of reading. It keeps room for `growth` times the memory in use. */
export function watchMemory(source: Source, growth = 1.5): (() => void) | undefined {
  if (source.text.length <= SURELY_FITS) return undefined;
  const copies = source.text.length * COPIES;
  let steps = 0;
  return () => {
    if (++steps % STEPS_BETWEEN_CHECKS === 0) assertRoom(source, (used) => used * growth + copies);
  };
}
