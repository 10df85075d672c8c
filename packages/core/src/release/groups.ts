import type { Location } from '@vp/core/formats';
import { append, cached, groupBy } from '@vp/core/system';
import { type Component, placesOf, type Workspace } from '@vp/core/workspace';

type Holding = readonly [Component, Location];

/** An `also` that inference has found is the version of a package too, which others may inherit. */
function inferredAlso({ candidates, components }: Workspace): Holding[] {
  return candidates.flatMap(({ name, also }) => {
    const component = also.length > 0 ? components.get(name) : undefined;
    return component?.also === also ? also.map((location): Holding => [component, location]) : [];
  });
}

/** The lists of components whose versions stand in one place. Only shared files are read. */
function sharedLocations(workspace: Workspace): Component[][] {
  const firstIn = new Map<string, Holding>();
  const sharers = new Set<Holding>();
  const meet = (holding: Holding): void => {
    const file = workspace.sources.real(holding[1].file);
    const first = firstIn.get(file);
    if (first) sharers.add(first).add(holding);
    else firstIn.set(file, holding);
  };
  for (const component of workspace.components.values()) meet([component, component.version]);
  inferredAlso(workspace).forEach(meet);
  const byPlace = groupBy(sharers, ([, location]) => placesOf(workspace, location)[0]);
  return [...byPlace.values()].map((holdings) => holdings.map(([component]) => component));
}

/** A function that gives all that move with a component, itself included: by `fixed`, or a shared location. */
export function findGroups(workspace: Workspace): (component: Component) => readonly Component[] {
  const listsOf = new Map<Component, (readonly Component[])[]>();
  for (const list of [...workspace.fixed, ...sharedLocations(workspace)]) {
    for (const component of list) append(listsOf, component, list);
  }
  const groups = new Map<Component, Component[]>();
  const gather = (first: Component): Component[] => {
    const members = new Set([first]);
    const seen = new Set<readonly Component[]>();
    for (const member of members) {
      for (const list of listsOf.get(member) ?? []) {
        if (!seen.has(list)) for (const other of list) members.add(other);
        seen.add(list);
      }
    }
    const group = [...members];
    for (const member of group) groups.set(member, group);
    return group;
  };
  return (component) =>
    listsOf.has(component) ? cached(groups, component, () => gather(component)) : [component];
}
