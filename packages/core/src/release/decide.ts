// From plans to the components that are released, and their versions.
import { attempt, mapAll, quoted, usageError, VpError } from '@vp/core/system';
import { type Bump, hasLabel, higherBump, isAbove, type Version } from '@vp/core/versions';
import type { Component } from '@vp/core/workspace';
import { highestVersion, nextVersion } from './next';

/** The highest bumps that a component's plans ask for. */
export interface Intent {
  readonly pending: Bump;
  readonly waiting: Bump;
}

export type Reason = 'plan' | 'dependent' | 'fixed';

/** A component that is released. */
export interface Outcome {
  readonly component: Component;
  readonly bump: Bump;
  readonly reason: Reason;
  /** The component that it depends on, or moves with. */
  readonly cause?: Component;
  /** Or why it cannot be worked out. */
  readonly next: Version | VpError;
}

/** What a decision may ask of the workspace. */
export interface Facts {
  readonly intents: ReadonlyMap<Component, Intent>;
  readonly groupOf: (component: Component) => readonly Component[];
  /** The prerelease label that a component's group is released with. */
  readonly labelOf: (component: Component) => string | undefined;
  readonly versionOf: (component: Component) => Version;
  /** Those that need a release because of these, each with its cause. Absent if none ever does. */
  readonly dependentsOf?: (
    released: ReadonlyMap<Component, Version>,
  ) => ReadonlyMap<Component, Component>;
}

export interface Decision {
  readonly outcomes: ReadonlyMap<Component, Outcome>;
  /** The dependents that need a release but are not selected. */
  readonly leftBehind: ReadonlySet<Component>;
}

const NO_INTENT: Intent = { pending: 'none', waiting: 'none' };

const highestIntent = (a: Intent, b: Intent): Intent => ({
  pending: higherBump(a.pending, b.pending),
  waiting: higherBump(a.waiting, b.waiting),
});

/** Its own plans are checked as they are read, but the bump of its group may come from another's. */
function assertMayFollow({ name, maxBump }: Component, bump: Bump): void {
  if (!isAbove(bump, maxBump)) return;
  throw usageError({
    message: `${quoted(name)} would move by ${bump} with its group, and its max_bump is ${maxBump}`,
    hint: 'plan a lower bump for the group, or raise "max_bump" in vp.yaml',
  });
}

/** Takes whole groups in `selected`; without it, all. */
export function decideRelease(facts: Facts, selected?: ReadonlySet<Component>): Decision {
  const { intents, groupOf, labelOf, versionOf, dependentsOf } = facts;
  const outcomes = new Map<Component, Outcome>();
  const leftBehind = new Set<Component>();
  const steps: (readonly Component[])[] = [];

  /** Waiting plans ask for a promotion, or for a candidate with another label. */
  const isPlanned = (component: Component): boolean => {
    const { pending, waiting } = intents.get(component) ?? NO_INTENT;
    if (pending !== 'none' || waiting === 'none') return pending !== 'none';
    const label = labelOf(component);
    const version = label === undefined ? undefined : attempt(() => versionOf(component));
    return (
      label === undefined || !version || version instanceof VpError || !hasLabel(version, label)
    );
  };

  const releaseGroup = (first: Component, cause?: Component): void => {
    const group = groupOf(first);
    const { pending, waiting } = group.reduce(
      (highest, member) => highestIntent(highest, intents.get(member) ?? NO_INTENT),
      NO_INTENT,
    );
    const bump = higherBump('patch', higherBump(pending, waiting));
    const from = attempt(() => highestVersion(mapAll(group, versionOf)));
    steps.push(group);
    for (const component of group) {
      const next =
        from instanceof VpError
          ? from
          : attempt(() => {
              assertMayFollow(component, pending);
              const own = group.length === 1 ? from : versionOf(component);
              return nextVersion(component, own, from, bump, labelOf(component));
            });
      if (isPlanned(component)) outcomes.set(component, { component, bump, next, reason: 'plan' });
      else if (component === first)
        outcomes.set(component, { component, bump, next, reason: 'dependent', cause });
      else outcomes.set(component, { component, bump, next, reason: 'fixed', cause: first });
    }
  };

  for (const component of intents.keys()) {
    if (!outcomes.has(component) && (selected?.has(component) ?? true) && isPlanned(component))
      releaseGroup(component);
  }
  // A dependent gets no more than a patch, so no outcome changes once it is made. The loop also
  // reaches the steps that it adds, which carries the release down the graph.
  for (const group of dependentsOf ? steps : []) {
    const released = new Map<Component, Version>();
    for (const member of group) {
      const next = outcomes.get(member)?.next;
      if (next && !(next instanceof VpError)) released.set(member, next);
    }
    for (const [dependent, cause] of dependentsOf?.(released) ?? []) {
      if (selected && !selected.has(dependent)) leftBehind.add(dependent);
      else if (!outcomes.has(dependent)) releaseGroup(dependent, cause);
    }
  }
  return { outcomes, leftBehind };
}
