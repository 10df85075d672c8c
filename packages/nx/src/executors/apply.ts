import { apply } from '@vp/core/operations/apply';
import { applyLines } from '@vp/terminal/reports';
import { asTyped, refuseUnknown, type Text } from '../typed';
import { peersOf } from './peers';
import type { Command } from './task';

export interface ApplySchema {
  readonly dryRun?: boolean;
  readonly pre?: Text;
}

export const applyCommand: Command<ApplySchema> = {
  async run(context, { options, only, announce }) {
    refuseUnknown(options, ['dryRun', 'pre']);
    const { dryRun } = options;
    const report = await apply(context, { dryRun, pre: asTyped(options.pre), only }, (whole) => {
      announce(applyLines(whole, { dryRun }));
    });
    return (holds) => {
      const changes = report.changes.filter(({ component }) => holds(component));
      const lines = applyLines({ ...report, changes }, { dryRun });
      // The last line of a real apply counts the files of all tasks.
      return { lines: dryRun ? lines : lines.slice(0, -1) };
    };
  },
  // Without a batch, applies take turns in no fixed order, and a dependent that went before its
  // dependency would be left with a new plan. So the first one releases for all.
  peersOf,
};
