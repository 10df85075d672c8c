import type { Plan } from '@vp/core/plans';
import { attempt, cached, once, quoted, usageError } from '@vp/core/system';
import { type Bump, higherBump, isLabel, LABEL_RULE } from '@vp/core/versions';
import { type Component, findAt, loadGraph, readVersion, type Workspace } from '@vp/core/workspace';
import { type Decision, decideRelease, type Facts, type Intent } from './decide';
import { findDependents } from './dependents';
import { findGroups } from './groups';

export interface ReleaseOptions {
  /** Release just these, and those that move with them. */
  readonly only?: ReadonlySet<Component>;
  readonly pre?: string;
}

/** What `vp apply` would release. */
export interface Release extends Decision, Pick<Facts, 'intents' | 'labelOf'> {
  readonly isSelected: (component: Component) => boolean;
  /** Whether an apply without `only` would release it. */
  readonly isDue: (component: Component) => boolean;
}

/** In the order of the components. */
function intentsOf({ components }: Workspace, plans: readonly Plan[]): Map<Component, Intent> {
  const byName = new Map<string, Record<keyof Intent, Bump>>();
  const none = (): Record<keyof Intent, Bump> => ({ pending: 'none', waiting: 'none' });
  for (const { waiting, entries } of plans) {
    for (const { component, bump } of entries) {
      const intent = cached(byName, component, none);
      if (waiting) intent.waiting = higherBump(intent.waiting, bump);
      else intent.pending = higherBump(intent.pending, bump);
    }
  }
  const intents = new Map<Component, Intent>();
  for (const component of components.values()) {
    const intent = byName.get(component.name);
    if (intent) intents.set(component, intent);
  }
  return intents;
}

/** Reads only the versions that it needs. One that is unreadable spoils only its own outcome. */
export async function loadRelease(
  workspace: Workspace,
  plans: readonly Plan[],
  { only, pre }: ReleaseOptions = {},
): Promise<Release> {
  if (pre !== undefined && !isLabel(pre))
    throw usageError({ message: `${quoted(pre)} is not a prerelease label`, hint: LABEL_RULE });
  const groups = once(() => findGroups(workspace));
  const groupOf = (component: Component): readonly Component[] => groups()(component);
  const bumpsDependents =
    plans.length > 0 && ['bump', 'always'].includes(workspace.config.dependents);
  const intents = intentsOf(workspace, plans);
  // To read a file is to learn that it is no symlink, which the groups would otherwise ask.
  for (const { version } of only ?? intents.keys())
    attempt(() => findAt(workspace.sources, version));
  const labels = new Map<Component, string>();
  for (const component of workspace.components.values()) {
    const label = component.pre;
    if (label !== undefined && !labels.has(component))
      for (const member of groupOf(component)) labels.set(member, label);
  }
  const facts: Facts = {
    intents,
    groupOf,
    labelOf: (component) => labels.get(component) ?? pre,
    versionOf: (component) => readVersion(workspace.sources, component.version),
    dependentsOf: bumpsDependents
      ? findDependents(workspace, await loadGraph(workspace))
      : undefined,
  };
  const selected = only && new Set([...new Set([...only].map(groupOf))].flat());
  const decision = decideRelease(facts, selected);
  const whole = once(() => (selected ? decideRelease(facts) : decision));
  return {
    ...decision,
    intents,
    labelOf: facts.labelOf,
    isSelected: (component) => selected?.has(component) ?? true,
    isDue: (component) => whole().outcomes.has(component),
  };
}
