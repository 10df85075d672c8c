// How the ranges on a released package follow it.
import type { Link } from '@vp/core/ecosystems';
import { quoted, sourceError } from '@vp/core/system';
import {
  formatVersion,
  isSimpleRange,
  leaves,
  rewriteRange,
  type Version,
} from '@vp/core/versions';
import { isOutgrown } from './dependents';

/** The link's new range; `undefined` if it stays. `rises` says that the dependent is released too. */
export function followRelease(link: Link, next: Version, rises: () => boolean): string | undefined {
  if (!link.range) return undefined;
  const { source, span, dialect } = link.range;
  if (isSimpleRange(span.value)) {
    const rewrites =
      isOutgrown(link, next) || (link.kind !== 'peer' && link.kind !== 'shared' && rises());
    return rewrites ? rewriteRange(span.value, dialect, next) : undefined;
  }
  if (!leaves(span.value, dialect, next)) return undefined;
  const message = `the range ${quoted(span.value)} on ${link.name} does not admit ${formatVersion(next)}`;
  throw sourceError(
    source,
    span.start,
    message,
    'vp rewrites only a range of one version; widen this one by hand',
  );
}
