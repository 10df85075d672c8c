import type { Feature } from '../../command';

export const stampFeature: Feature = { commands: [], configSchemas: () => Promise.resolve({}) };
