// The YAML and TOML libraries can take hundreds of bytes for each byte of a file. Node ends a
// process that runs out of memory with no word of the file, so vp refuses the file first.
import { loadV8, type Source, sourceError } from '@vp/core/system';

/** Throws unless there is room for so many more bytes; by default, as many as are in use. */
export function assertRoom(source: Source, bytes?: number): void {
  const { used_heap_size: used, heap_size_limit: limit } = loadV8().getHeapStatistics();
  if (used + (bytes ?? used) < limit) return;
  const message = `reading this file would pass Node's memory limit of ${Math.round(limit / 2 ** 20)} MB`;
  const hint = 'raise it with NODE_OPTIONS=--max-old-space-size=MB, or split the file';
  throw sourceError(source, undefined, message, hint);
}
