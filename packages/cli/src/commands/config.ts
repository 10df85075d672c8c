import { defineCommand } from '../command';
import { FEATURES } from './features';
import { configDumpCommands } from './stamp/config-dump';

const schemaCommand = defineCommand({
  name: 'schema',
  summary: 'Print the JSON Schema of vp.yaml',
  flags: {},
  examples: [['vp config schema > vp.schema.json', 'Give it to an editor']],
  async run(_flags, _context, out) {
    const { configSchema } = await import('@vp/core/config');
    const sections = await Promise.all(FEATURES.map((feature) => feature.configSchemas()));
    out.json(
      configSchema(Object.fromEntries(sections.flatMap((section) => Object.entries(section)))),
    );
  },
});

export const configCommand = defineCommand({
  name: 'config',
  summary: 'Inspect vp.yaml',
  flags: {},
  examples: [['vp config show', 'See what inference found']],
  subcommands: [schemaCommand, ...configDumpCommands],
});
