export * from './conventional';
export * from './diff';
export * from './listing';
export * from './log';
export * from './objects';
export * from './refs';
export * from './repository';
