import type { Rule } from '../config/rule-schema';
import { own } from '../config/values';

/** The operators that leave a declaration with one version to move. */
export const OPERATORS: readonly string[] = ['', '*', '^', '~', '~=', '=', '==', '>='];

/** An override may also set a bound. */
export const OVERRIDE_OPERATORS: readonly string[] = [...OPERATORS, '<', '<=', '>'];

export const meaningOf = (rule: Rule, operator: string): string =>
  own(rule.constraint_mapping, operator) ?? operator;
