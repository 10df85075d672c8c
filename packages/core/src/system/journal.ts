import type { Edit } from './edit';
import { type Content, ENCODINGS, sameContent } from './encoding';
import { runtimeError } from './errors';
import type { Files } from './files';
import { absolute } from './paths';
import { readSource } from './source';

export const JOURNAL_FILE = '.vp-journal.json';

/** What a transaction set out to do. Stored, so every later release must read it. */
export interface Journal {
  readonly format: 1;
  /** Such as `apply`. */
  readonly command: string;
  readonly edits: readonly Edit[];
  /** The folders that the edits need and that did not exist, parents first. */
  readonly folders: readonly string[];
  /** Present if an interrupted run is to be finished and reported, rather than undone. */
  readonly report?: unknown;
}

export function serializeJournal(journal: Journal): string {
  const bare = (side?: Content): Content | undefined =>
    side && { text: side.text, encoding: side.encoding };
  const edits = journal.edits.map(({ file, before, after }) => ({
    file,
    before: bare(before),
    after: bare(after),
  }));
  return JSON.stringify({ ...journal, edits });
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

const isSide = (side: unknown): boolean =>
  side === undefined ||
  (isRecord(side) && typeof side.text === 'string' && ENCODINGS.some((e) => e === side.encoding));

const isEdit = (edit: unknown): boolean =>
  isRecord(edit) && typeof edit.file === 'string' && isSide(edit.before) && isSide(edit.after);

const isJournal = (value: unknown): value is Journal =>
  isRecord(value) &&
  value.format === 1 &&
  typeof value.command === 'string' &&
  Array.isArray(value.edits) &&
  value.edits.every(isEdit) &&
  Array.isArray(value.folders) &&
  value.folders.every((folder) => typeof folder === 'string');

export function readJournal(files: Files, root: string): Journal | undefined {
  if (!files.exists(absolute(root, JOURNAL_FILE))) return undefined;
  // It holds two copies of files that may each be as large as the limit.
  const source = readSource(files, root, JOURNAL_FILE, { limit: 500 * 1024 * 1024, exitCode: 3 });
  if (!source) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(source.text);
  } catch {
    // Reported below, like any other damage.
  }
  if (isJournal(value)) return value;
  throw runtimeError({
    place: { file: JOURNAL_FILE },
    message: 'this record of an unfinished command is damaged, or comes from a newer vp',
    hint: 'finish with the vp that wrote it, or restore your files ("git checkout .") and delete it',
  });
}

/** The journal's edits, by what their files hold now. */
export interface Progress {
  readonly done: readonly Edit[];
  readonly left: readonly Edit[];
  /** Neither as before nor as after: someone else has changed these. */
  readonly edited: readonly Edit[];
}

export function measureProgress(files: Files, root: string, journal: Journal): Progress {
  const progress = { done: [] as Edit[], left: [] as Edit[], edited: [] as Edit[] };
  for (const edit of journal.edits) {
    const now = readSource(files, root, edit.file);
    if (sameContent(now, edit.before)) progress.left.push(edit);
    else progress[sameContent(now, edit.after) ? 'done' : 'edited'].push(edit);
  }
  return progress;
}
