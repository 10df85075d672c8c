import type { Feature } from '../../command';

export const depsFeature: Feature = { commands: [], configSchemas: () => Promise.resolve({}) };
