import { parseConventional } from './conventional';

test.each([
  ['feat: x', 'feat', false],
  ['Fix(api): x', 'fix', false],
  ['feat(a(b))!: x', 'feat', true],
  ['fix: x\r\n\r\nBREAKING CHANGE: y', 'fix', true],
  ['fix: x\n\nBREAKING-CHANGE: y', 'fix', true],
  ['fix: no BREAKING CHANGE: here', 'fix', false],
])('%j is a %s; breaking: %s', (message, type, breaking) => {
  expect(parseConventional(message)).toEqual({ type, breaking });
});

test.each(['', 'Add x', 'feat:x', 'feat(): x', 'feat:\nbody', 'feat:\r\nbody', 'Title\nfeat: x'])(
  '%j has no header',
  (message) => {
    expect(parseConventional(message)).toBeUndefined();
  },
);
