import { append, cached, groupBy } from '@vp/core/system';
import { type Component, placesOf, type Workspace } from '@vp/core/workspace';

/** The lists of components whose versions stand in one place. Only shared files are read. */
function sharedLocations(workspace: Workspace): Component[][] {
  const firstIn = new Map<string, Component>();
  const sharers = new Set<Component>();
  for (const component of workspace.components.values()) {
    const file = workspace.sources.real(component.version.file);
    const first = firstIn.get(file);
    if (first) sharers.add(first).add(component);
    else firstIn.set(file, component);
  }
  return [...groupBy(sharers, ({ version }) => placesOf(workspace, version)[0]).values()];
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
