import { usageError } from '@vp/core/system';
import { defineCommand, json } from '../../command';
import { component, overrides, stamping, variableLines } from './shared';
import { customCommand } from './version-custom';
import { editCommands } from './version-edit';

const varsCommand = defineCommand({
  name: 'vars',
  summary: 'List every template variable with its value',
  flags: { component, ...overrides, json },
  examples: [['vp version vars --json', 'Feed a build script']],
  async run(flags, context, out) {
    const { allVariables } = await import('@vp/core/operations/version');
    const variables = await allVariables(stamping(context, out), flags);
    if (flags.json) out.json(Object.fromEntries(variables));
    else out.lines(variableLines(variables));
  },
});

export const versionCommand = defineCommand({
  name: 'version',
  summary: "Show or edit a component's version, or that in the nearest VERSION file",
  description: 'It prints the version without its prefix. An optional value of a flag needs "=".',
  operands: { usage: '[NAME]', min: 0, max: 1 },
  flags: {
    component,
    template: {
      type: 'string',
      short: 't',
      value: 'TEMPLATE',
      describe: 'Print this Mustache template',
    },
    ...overrides,
    json,
  },
  examples: [
    ['vp version api', 'Print 1.2.3'],
    ["vp version --metadata='{{ShortHash}}'", 'Print 1.2.3+4f2c9ab'],
    ["vp version -t '{{MajorMinor}}'", 'Print 1.2'],
    ['vp version minor increment', 'Write 1.3.0'],
  ],
  subcommands: [...editCommands, customCommand, varsCommand],
  async run({ operands: [name], template, ...flags }, context, out) {
    if (name !== undefined && (flags.component ?? name) !== name)
      throw usageError({ message: 'two components are named', hint: 'give NAME or --component' });
    if (flags.json && template !== undefined)
      throw usageError({
        message: '--json and --template do not go together',
        hint: 'give one of them',
      });
    const { renderVersion, versionJson, versionText } = await import('@vp/core/operations/version');
    const options = { ...flags, component: name ?? flags.component };
    const own = stamping(context, out);
    if (flags.json) out.json(await versionJson(own, options));
    else if (template === undefined) out.lines([await versionText(own, options)]);
    else out.raw(`${await renderVersion(own, options, template)}\n`);
  },
});
