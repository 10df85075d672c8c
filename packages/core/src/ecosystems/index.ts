export * from './cargo';
export * from './go';
export * from './locks/slots';
export * from './manifest';
export type * from './model';
export * from './msbuild';
export * from './npm';
export * from './python';
export * from './table';
