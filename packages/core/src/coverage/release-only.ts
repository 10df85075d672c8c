// Tells the files that an apply has written from those that someone has changed.
import { narrow, type Span } from '@vp/core/formats';
import { type Changes, readCommitted } from '@vp/core/git';
import { absolute, type Context, decode, overlay } from '@vp/core/system';
import {
  filesWithSlots,
  findSlots,
  type Slot,
  withFiles,
  type Workspace,
} from '@vp/core/workspace';
import type { CommitRange } from './range';

const VALUE = /\d[\w.+*-]{0,200}/y;
const LIST = /[^"\r\n]*/y;

// Git may convert line ends between a commit and the working tree.
const plain = (text: string): string => text.replaceAll('\r\n', '\n');

/** An apply keeps a prefix or an operator, so a value's slot begins at its first digit. */
const writable = ({ span, list }: Slot): Span =>
  list ? span : narrow(span, Math.max(0, span.value.search(/\d/)));

/** Whether `before` is `after` with other values in its slots, and no other difference. */
export function differsOnlyInSlots(before: string, after: string, slots: readonly Slot[]): boolean {
  const ordered = slots
    .map((slot) => ({ ...writable(slot), pattern: slot.list ? LIST : VALUE }))
    .sort((a, b) => a.start - b.start);
  const gaps = ordered.filter(({ start }, index) => start >= (ordered[index - 1]?.end ?? 0));
  const old = plain(before);
  const lead = plain(after.slice(0, gaps[0]?.start));
  if (!old.startsWith(lead)) return false;
  let at = lead.length;
  for (const [index, { end, pattern }] of gaps.entries()) {
    const next = gaps[index + 1];
    const literal = plain(after.slice(end, next?.start));
    pattern.lastIndex = at;
    let stop = pattern.test(old) ? pattern.lastIndex : at;
    // The text after a value may look like more of it, as in `app-1.2.3.tar.gz`.
    while (
      stop > at &&
      !(old.startsWith(literal, stop) && (next || stop + literal.length === old.length))
    )
      stop--;
    if (stop === at) return false;
    at = stop + literal.length;
  }
  return at === old.length;
}

/** The changed files whose only changes are to values that an apply writes. */
export async function findReleaseOnly(
  context: Context,
  workspace: Workspace,
  range: CommitRange,
  changes: Changes,
): Promise<Set<string>> {
  const modified: string[] = [];
  changes.forEach((kind, file) => kind === 'modified' && modified.push(file));
  const files = filesWithSlots(workspace, modified);
  if (files.length === 0) return new Set();
  const { repository, mergeBase, head, isWorkingTree } = range;
  const [before, committed] = await Promise.all([
    readCommitted(repository, mergeBase, files),
    isWorkingTree ? undefined : readCommitted(repository, head, files),
  ]);
  const { root } = workspace.config;
  const atHead = committed
    ? withFiles(workspace, {
        ...context,
        files: overlay(
          context.files,
          new Map([...committed].map(([file, bytes]) => [absolute(root, file), bytes])),
        ),
      })
    : workspace;
  const slots = await findSlots(atHead, new Set(files));
  return new Set(
    files.filter((file) => {
      const [bytes, own] = [before.get(file), slots.get(file)];
      const [old, now] = [
        own && bytes && decode(bytes).text,
        own && atHead.sources.read(file)?.text,
      ];
      // With the same text, what changed is the mode or the encoding.
      return (
        own &&
        old !== undefined &&
        now !== undefined &&
        plain(old) !== plain(now) &&
        differsOnlyInSlots(old, now, own)
      );
    }),
  );
}
