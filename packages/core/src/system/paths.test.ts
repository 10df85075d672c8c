import path from 'node:path';
import { findAbove, isWithin, resolveFrom, tidyPath } from './paths';

const root = path.resolve('/repo/app');

test.each([
  ['a/b', 'a/b'],
  ['./a//b/', 'a/b'],
  ['.', ''],
  ['a/../..', '..'],
  ['../app/.a', '.a'],
  [path.join(root, 'a'), 'a'],
])('%s is tidied to %j', (typed, tidy) => {
  expect(tidyPath(root, typed)).toBe(tidy);
});

test.each([
  ['libs/a', '../b/', 'libs/b'],
  ['libs/a', '..\\b\\b.csproj', 'libs/b/b.csproj'],
  ['a', '..', ''],
  ['', '../a', '../a'],
])('from %j, %s leads to %j', (folder, target, expected) => {
  expect(resolveFrom(folder, target)).toBe(expected);
});

test.each([
  ['a', 'a', true],
  ['a', 'a/b', true],
  ['a', 'ab', false],
  ['', 'a', true],
  ['', '..a', true],
  ['', '../a', false],
])('%j holds %s: %s', (folder, file, expected) => {
  expect(isWithin(folder, file)).toBe(expected);
});

test('findAbove asks the nearest folder first, and the root last', () => {
  const asked: string[] = [];
  expect(findAbove('a/b', (folder) => void asked.push(folder))).toBeUndefined();
  expect(asked).toEqual(['a/b', 'a', '']);
  expect(findAbove('a/b/c', (folder) => (folder.length < 4 ? folder : undefined))).toBe('a/b');
});
