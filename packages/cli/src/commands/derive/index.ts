import type { Feature } from '../../command';

export const deriveFeature: Feature = { commands: [], configSchemas: () => Promise.resolve({}) };
