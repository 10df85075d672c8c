import { problemLines } from './problems';

test('a file gets a hundred problems and a count, and hides no other file', () => {
  const wrong = (file, length) =>
    Array.from({ length }, (_, index) => ({ place: { file, line: index + 1 }, message: 'wrong' }));
  const texts = problemLines([...wrong('a', 5000), ...wrong('b', 1)]).map(([, text]) => text);
  expect(texts.slice(99)).toEqual([
    ' a:100: wrong',
    ' b:1: wrong',
    ' a:101: 4900 more problem(s) from here on',
  ]);
});
