import { firstFew } from '@vp/core/system';
import { defineCommand } from '../command';

export const initCommand = defineCommand({
  name: 'init',
  summary: 'Find the components and write vp.yaml',
  flags: {
    infer: {
      type: 'boolean',
      describe: 'Find the components on every run, instead of listing them',
    },
    force: { type: 'boolean', describe: 'Write it though one exists here or above' },
  },
  examples: [
    ['vp init', 'List what is here today'],
    ['vp init --infer', 'For a monorepo that grows'],
  ],
  async run(flags, context, out) {
    const { init } = await import('@vp/core/operations/init');
    const { file, components } = await init(context, flags);
    out.lines([`wrote ${file}`]);
    out.note(
      components.length > 0
        ? `found ${firstFew(components, 10)}`
        : `found no version; list your components in ${file}`,
    );
  },
});
