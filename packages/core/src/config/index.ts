export * from './load';
export * from './nx-json';
export * from './schema';
export type * from './shape';
export { readShape } from './shape';
export * as shape from './shape';
