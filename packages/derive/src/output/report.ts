import type { DeriveReport } from '../report';
import { inOrder } from './order';
import { VARIABLE_NAMES, type VariableName } from './variables';

interface Layout {
  readonly all?: boolean;
}

export function reportJson({ results }: DeriveReport, { all }: Layout): object | undefined {
  if (!all) return results[0]?.variables;
  return inOrder(results.map(({ component = '', variables }) => [component, variables]));
}

export function reportLines(
  { results }: DeriveReport,
  { all }: Layout,
  only?: VariableName,
): string[] {
  return results.flatMap(({ component = '', variables }) => {
    if (all) return `${component} ${variables[only ?? 'FullSemVer']}`;
    return only ? variables[only] : VARIABLE_NAMES.map((name) => `${name}=${variables[name]}`);
  });
}
