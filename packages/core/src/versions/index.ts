export * from './bump';
export * from './identifiers';
export * from './prerelease';
export * from './range';
export * from './tag';
export * from './version';
