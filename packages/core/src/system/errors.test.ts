import { mapAll, runtimeError, usageError } from './errors';

test('mapAll reports each problem once, with the highest exit code', () => {
  const errors = [
    usageError({ place: { file: 'a', line: 2 }, message: 'bad', hint: 'fix it' }),
    runtimeError({ message: 'worse' }),
  ];
  const fail = (index: number) => {
    if (errors[index]) throw errors[index];
    return index;
  };
  expect(mapAll([5, 6], fail)).toEqual([5, 6]);
  expect(() => mapAll([0, 5, 1, 0], fail)).toThrow(
    expect.objectContaining({ exitCode: 3, message: 'a:2: bad; fix it\nworse' }),
  );
});

test('mapAll lets an unforeseen error through', () => {
  expect(() => mapAll(['{'], JSON.parse)).toThrow(expect.objectContaining({ name: 'SyntaxError' }));
});
