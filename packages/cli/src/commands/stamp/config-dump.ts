import type { Command } from '../../command';

export const configDumpCommands: readonly Command[] = [];
