// Reading and writing the version at a location.
import { isPythonFile } from '@vp/core/ecosystems';
import { locate, type Location, replaceValue, type Spans, type Splice } from '@vp/core/formats';
import { cached, quoted, runtimeError, type Source, sourceError } from '@vp/core/system';
import { formatVersion, parseVersion, type Version } from '@vp/core/versions';
import type { Sources } from './sources';

/** What a location holds, which need not be a version. */
export interface Found {
  readonly source: Source;
  readonly spans: Spans;
  readonly text: string;
}

function search(sources: Sources, location: Location): Found {
  const source = sources.read(location.file);
  if (!source) {
    const hint = 'create it with the current version, or fix "file" in vp.yaml';
    throw runtimeError({
      place: { file: location.file },
      message: 'this version file does not exist',
      hint,
    });
  }
  const spans = locate(source, location);
  const text = spans[0].value;
  if (spans.length === 1) return { source, spans, text };
  const bare = (value: string): string => value.replace(/^\D*/, '');
  const other = spans.find(({ value }) => value !== text && bare(value) !== bare(text));
  if (!other) return { source, spans, text };
  const message = `the pattern matches both ${quoted(text)} and ${quoted(other.value)}`;
  throw sourceError(
    source,
    other.start,
    message,
    'make them agree, or narrow the pattern in vp.yaml',
  );
}

const known = new WeakMap<Sources, Map<Location, Found>>();

export function findAt(sources: Sources, location: Location): Found {
  const found = cached(known, sources, () => new Map<Location, Found>());
  return cached(found, location, () => search(sources, location));
}

/** The version that was found. In a Python file, a prerelease that follows is spelled Python's way. */
export function versionIn({ source, spans, text }: Found): Version {
  const version = parseVersion(text);
  if (version)
    return version.prerelease === '' && isPythonFile(source.file)
      ? { ...version, spelling: 'python' }
      : version;
  const message = text === '' ? 'the version is empty' : `${quoted(text)} is not a version`;
  throw sourceError(source, spans[0].start, message, 'write one such as 1.2.3 or v1.2.3-rc.1');
}

export const readVersion = (sources: Sources, location: Location): Version =>
  versionIn(findAt(sources, location));

/** Sets a location to a version. Each of its places keeps its own prefix and spelling. */
export function versionSplices(sources: Sources, location: Location, next: Version): Splice[] {
  const found = findAt(sources, location);
  return found.spans.map((span) => {
    const { prefix, spelling } = versionIn({ ...found, text: span.value });
    return replaceValue(found.source, span, formatVersion({ ...next, prefix, spelling }));
  });
}
