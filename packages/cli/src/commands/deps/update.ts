import { throwAll } from '@vp/core/system';
import { defineCommand } from '../../command';
import { dryRun } from '../flags';
import { common, fileOperands, filters, output, targets, withFiles } from './flags';

export const updateCommand = defineCommand({
  name: 'update',
  summary: 'Move dependencies to their targets',
  description:
    'It edits the manifests, updates the lock files and runs the system tests.\n' +
    'If anything fails, every manifest and lock file is put back.',
  operands: fileOperands,
  flags: {
    yes: { type: 'boolean', short: 'y', describe: 'Do not ask first' },
    dryRun,
    plan: { type: 'boolean', describe: 'Also write the plan that "vp check" asks for' },
    skipLock: { type: 'boolean', describe: 'Edit the manifests, and run no update command' },
    skipSystemTests: { type: 'boolean', describe: 'Run no system test' },
    systemTestMode: {
      type: 'string',
      value: 'MODE',
      choices: ['after_each', 'after_all', 'none'],
      describe: 'When the system tests run, in place of run_mode',
    },
    ...targets,
    ...filters,
    ...output,
    ...common,
  },
  examples: [
    ['vp deps update --dry-run', 'See what would move'],
    ['vp deps update -n react,react-dom --major', 'Two packages, beyond their ranges'],
    ['vp deps update --yes --plan --continue-on-fail', 'A weekly job'],
  ],
  async run(flags, context, out) {
    const { update } = await import('@vp/deps/operations/update');
    const { confirmTargets } = await import('./confirm');
    const { printReport, shapeOf } = await import('./print');
    const { supervise } = await import('./supervise');
    const shape = shapeOf(flags);
    const report = await supervise(context, out, flags.verbose, (inner, hooks) =>
      update(inner, {
        ...withFiles(flags),
        ...hooks,
        confirm: out.interactive() ? (found) => confirmTargets(found, out, hooks) : undefined,
      }),
    );
    const { plan, declined } = report;
    // The question has shown the table already.
    if (declined && shape === 'table') out.lines(['Nothing was updated.']);
    else await printReport(out, shape, report, flags.plan ? { plan: plan?.json ?? null } : {});
    if (plan && shape === 'table')
      out.lines([`${flags.dryRun ? 'would write' : 'wrote'} ${plan.path}`]);
    throwAll(report.errors);
  },
});
