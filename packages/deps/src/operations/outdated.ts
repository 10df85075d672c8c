import { type Context, firstFew, gateError, unique } from '@vp/core/system';
import { loadDepsConfig } from '../config/load';
import { takeInventory } from '../dependencies/inventory';
import { withShell } from '../shell/shell';
import { policyOf, survey, type TargetFlags } from '../targets/survey';
import type { ListOptions } from './list';
import { errorsOf, type Report } from './report';

export interface OutdatedOptions extends ListOptions, TargetFlags {
  /** Makes a target a failure. */
  readonly check?: boolean;
}

export function outdated(context: Context, options: OutdatedOptions): Promise<Report> {
  return withShell(context, options, async (shell) => {
    const config = loadDepsConfig(context, options);
    const policy = policyOf(options);
    const inventory = await takeInventory(context, config, shell, options);
    const entries = await survey(inventory, shell, config.settings, policy);
    const errors = [...inventory.errors, ...errorsOf(entries)];
    const due = entries.filter(({ choice }) => choice?.target !== undefined);
    if (options.check && due.length > 0) {
      const names = firstFew(unique(due.map(({ dependency }) => dependency.name)), 5);
      const hint = 'run "vp deps update" with the same flags';
      errors.push(gateError({ message: `there are updates for ${names}`, hint }));
    }
    return { entries, surveyed: true, errors };
  });
}
