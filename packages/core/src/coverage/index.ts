export * from './commits';
export * from './load';
export * from './range';
