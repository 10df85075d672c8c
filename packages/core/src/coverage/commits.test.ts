import { bumpOfCommit } from './commits';

test.each([
  ['feat: add', 'minor', 'minor'],
  ['feat(api)!: drop', 'major', 'minor'],
  ['chore!: drop Node 18', 'major', 'minor'],
  ['fix: a\n\nBREAKING CHANGE: b', 'major', 'minor'],
  ['Rework it\n\nBREAKING-CHANGE: b', 'major', 'minor'],
  ['fix: no BREAKING CHANGE here', 'patch', 'patch'],
  ['refactor: tidy', 'patch', 'patch'],
  ['Add a feat: of strength', 'patch', 'patch'],
  ['docs: a\n\nfeat: quoted', 'none', 'none'],
  ...['test', 'ci', 'chore(deps)', 'style'].map((type) => [`${type}: a`, 'none', 'none']),
])('%j is %s, and %s before 1.0.0', (message, stable, early) => {
  expect([bumpOfCommit(message, true), bumpOfCommit(message, false)]).toEqual([stable, early]);
});
