// From new versions to the edits that write them: locations, ranges and lock files.
import type { Link, NewValues, Package } from '@vp/core/ecosystems';
import { editsFrom, replaceValue, type Splice } from '@vp/core/formats';
import { cached, type Edit, mapAll, sorted } from '@vp/core/system';
import type { Version } from '@vp/core/versions';
import {
  type Component,
  type Graph,
  loadGraph,
  locationsOf,
  versionSplices,
  type Workspace,
} from '@vp/core/workspace';
import { followRelease } from './ranges';
import { goModuleWarnings, isConcerned, staleLockWarning } from './stale';

export interface Writes {
  readonly edits: readonly Edit[];
  /** The files that change for a component, sorted. */
  readonly filesOf: (component: Component) => string[];
  readonly warnings: readonly string[];
}

/** A splice, and the component or package whose release it is for. */
type Caused = readonly [Splice, Component | Package];

function rangeSplices(
  graph: Graph,
  released: ReadonlyMap<Package, Version>,
  isDue: (component: Component) => boolean,
): [Caused[], NewValues['range']] {
  // By span, since all that inherit a range share its one place.
  const ranges = new Map<string, string>();
  const keyOf = ({ range }: Link): string =>
    `${range?.span.start ?? ''} ${range?.source.file ?? ''}`;
  const links = [...released].flatMap(([item, next]) =>
    graph.linksTo(item).map((link) => ({ link, next })),
  );
  const splices = mapAll(links, ({ link, next }): Caused[] => {
    const text = followRelease(link, next, () => graph.holdersOf(link.from).some(isDue));
    if (text === undefined || !link.range) return [];
    ranges.set(keyOf(link), text);
    return [[replaceValue(link.range.source, link.range.span, text), link.to]];
  });
  return [splices.flat(), (link) => ranges.get(keyOf(link))];
}

function lockSplices(graph: Graph, values: NewValues, warnings: string[]): Caused[] {
  const isReleased = (item: Package): boolean => values.version(item) !== undefined;
  const ecosystems = new Set(graph.packages.filter(isReleased).map(({ ecosystem }) => ecosystem));
  const concerned = graph.lockFiles.filter(({ covers }) =>
    covers.some(({ ecosystem }) => ecosystems.has(ecosystem)),
  );
  return mapAll(concerned, (lockFile) => {
    const { source, lock } = lockFile.open();
    if (!lock && isConcerned(lockFile, isReleased)) warnings.push(staleLockWarning(lockFile));
    return (lock?.slots() ?? []).flatMap(({ span, follows, fill }): Caused[] => {
      const text = fill(values);
      return source && text !== undefined && text !== span.value
        ? [[replaceValue(source, span, text), follows]]
        : [];
    });
  }).flat();
}

/**
 * All that must be written for components to get these versions. The floor of a range rises in a
 * component for which `isDue` holds.
 */
export async function writeVersions(
  workspace: Workspace,
  versions: ReadonlyMap<Component, Version>,
  isDue = (component: Component) => versions.has(component),
): Promise<Writes> {
  const { sources, config } = workspace;
  const warnings: string[] = [];
  const parts = mapAll(versions, ([component, next]) =>
    locationsOf(component)
      .flatMap((location) => versionSplices(sources, location, next))
      .map((splice): Caused => [splice, component]),
  );

  const keepsRanges = config.dependents !== 'ignore';
  const graph =
    versions.size > 0 && (keepsRanges || config.lockfiles) ? await loadGraph(workspace) : undefined;
  const belongings = graph?.packagesOf(versions.keys());
  if (graph && belongings) {
    const released = new Map<Package, Version>();
    for (const [item, component] of belongings) {
      const next = versions.get(component);
      if (next) released.set(item, next);
    }
    const [ranges, range] = rangeSplices(graph, keepsRanges ? released : new Map(), isDue);
    parts.push(ranges);
    if (config.lockfiles)
      parts.push(lockSplices(graph, { version: (item) => released.get(item), range }, warnings));
    for (const [component, next] of versions)
      warnings.push(...goModuleWarnings(workspace, component, next));
  }

  const caused = parts.flat();
  const files = new Map<Component | undefined, Set<string>>();
  for (const [{ source, start, end, text }, cause] of caused) {
    const component = 'ecosystem' in cause ? belongings?.get(cause) : cause;
    if (source.text.slice(start, end) !== text)
      cached(files, component, () => new Set()).add(source.file);
  }
  const filesOf = (component: Component): string[] => sorted(files.get(component) ?? []);
  return { edits: editsFrom(caused.map(([splice]) => splice)), filesOf, warnings };
}
