export * from './consume';
export * from './load';
export * from './notes';
export * from './plan';
export { draftOf } from './trim';
export * from './write';
