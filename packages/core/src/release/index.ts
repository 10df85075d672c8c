export type * from './decide';
export * from './edits';
export * from './load';
export { assertSpellable } from './next';
