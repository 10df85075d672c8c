import { needsPlainOutput } from './display';

test.each([
  ['run-many -t vp-status', undefined, true],
  ['run-many --targets=test,vp-apply', undefined, true],
  ['affected -t bump', { applyTargetName: 'bump' }, true],
  ['affected -t vp-apply', { applyTargetName: 'bump' }, false],
  ['run-many -t vp-check build', undefined, false],
  ['run-many -t vp-status --tui', undefined, false],
  ['run-many -t vp-status --output-style=tui', undefined, false],
])('nx %s, with the options %j: %j', (command, options, isPlain) => {
  expect(needsPlainOutput(command.split(' '), options)).toBe(isPlain);
});
