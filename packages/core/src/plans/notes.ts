import { append, compareText, nameOf } from '@vp/core/system';
import type { Plan } from './plan';

/** What a changelog needs of a component's plans. */
export interface Notes {
  readonly plans: string[];
  readonly messages: string[];
}

/** A function that gives a component's plans and messages, oldest first as far as their names tell. */
export function notesFrom(
  plans: readonly Plan[],
): (component: string, withWaiting?: boolean) => Notes {
  const byAge = (a: Plan, b: Plan): number =>
    compareText(nameOf(a.name), nameOf(b.name)) || Number(b.waiting) - Number(a.waiting);
  const byComponent = new Map<string, Plan[]>();
  for (const plan of plans.some(({ waiting }) => waiting) ? plans.toSorted(byAge) : plans) {
    for (const { component } of plan.entries) append(byComponent, component, plan);
  }
  return (component, withWaiting = true) => {
    const own = byComponent.get(component)?.filter(({ waiting }) => withWaiting || !waiting) ?? [];
    return {
      plans: own.map(({ name }) => name),
      messages: own.map(({ message }) => message).filter((message) => message !== undefined),
    };
  };
}
