export * from './bump';
export * from './prerelease';
export * from './tag';
export * from './version';
