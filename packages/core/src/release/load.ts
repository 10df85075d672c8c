import type { Plan } from '@vp/core/plans';
import { cached, once, quoted, usageError } from '@vp/core/system';
import { highestBump, isLabel, LABEL_RULE, type Version } from '@vp/core/versions';
import { type Component, loadGraph, readVersion, type Workspace } from '@vp/core/workspace';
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

function intentsOf({ components }: Workspace, plans: readonly Plan[]): Map<Component, Intent> {
  const intents = new Map<Component, Intent>();
  for (const { waiting, entries } of plans) {
    for (const { component: name, bump } of entries) {
      const component = components.get(name);
      if (!component) continue;
      const intent = intents.get(component) ?? { pending: 'none', waiting: 'none' };
      const kind = waiting ? 'waiting' : 'pending';
      intents.set(component, { ...intent, [kind]: highestBump([intent[kind], bump]) });
    }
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
  const versions = new Map<Component, Version>();
  const labels = new Map<Component, string>();
  for (const component of workspace.components.values()) {
    const label = component.pre;
    if (label !== undefined && !labels.has(component))
      for (const member of groupOf(component)) labels.set(member, label);
  }
  const facts: Facts = {
    intents: intentsOf(workspace, plans),
    groupOf,
    labelOf: (component) => labels.get(component) ?? pre,
    versionOf: (component) =>
      cached(versions, component, () => readVersion(workspace.sources, component.version)),
    dependentsOf: bumpsDependents
      ? findDependents(workspace, await loadGraph(workspace))
      : () => new Map(),
  };
  const selected = only && new Set([...new Set([...only].map(groupOf))].flat());
  const decision = decideRelease(facts, selected);
  const whole = once(() => (selected ? decideRelease(facts) : decision));
  return {
    ...decision,
    intents: facts.intents,
    labelOf: facts.labelOf,
    isSelected: (component) => selected?.has(component) ?? true,
    isDue: (component) => whole().outcomes.has(component),
  };
}
