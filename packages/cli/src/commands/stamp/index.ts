import type { Feature } from '../../command';
import { completionCommand } from './completion';
import { emitCommand } from './emit';
import { schemaCommand } from './schema';
import { tagCommand } from './tag';
import { versionCommand } from './version';

export const stampFeature: Feature = {
  commands: [versionCommand, emitCommand, tagCommand, schemaCommand, completionCommand],
  configSchemas: async () => ({
    stamp: (await import('@vp/core/stamp/settings')).settingsShape.schema,
  }),
};
