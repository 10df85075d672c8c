import { treeOf } from '@vp/core/formats';
import { attempt, CONFIG_FILE, headline, sourceOf, VpError } from '@vp/core/system';
import {
  choice,
  flag,
  integer,
  list,
  type ReadOptions,
  readShape,
  record,
  scalarOr,
  type Shape,
  table,
  text,
} from './shape';

/** The value, or the problems. */
function read(shape: Shape<unknown>, yaml: string, options?: ReadOptions) {
  const source = sourceOf('c', yaml, CONFIG_FILE);
  const result = attempt(() => readShape(shape, source, treeOf(source, 'yaml')!, options));
  return result instanceof VpError ? result.problems.map(headline) : { value: result };
}

const place = record({ file: text, line: integer(1, 9) }, ['file']);

test.each([
  ['1.10', text, '1.10'],
  ['null', text, 'null'],
  ['MINOR', choice(['major', 'minor']), 'minor'],
  ['No', flag, false],
  ['0', integer(0), 0],
  ['a', list(text), ['a']],
  ['[]', list(text), []],
  [
    '{ __proto__: a, 1.10: b }',
    table(text),
    new Map([
      ['__proto__', 'a'],
      ['1.10', 'b'],
    ]),
  ],
  ['~', table(text), new Map()],
  ['file: a\nline:\nx-note: 1\n$schema: 1\nshared: &s 1', place, { file: 'a' }],
  ['false', scalarOr(flag, place), false],
  ['file: a', scalarOr(flag, place), { file: 'a' }],
])('%j is read', (yaml, shape, value) => {
  expect(read(shape, yaml)).toEqual({ value });
});

test.each([
  ['[a]', text, ['c:1: expected text, found a list']],
  ['big', choice(['major', 'minor']), ['c:1: "big" is not major or minor']],
  ['a', list(text, { single: false }), ['c:1: expected a list, found "a"']],
  ['a', place, ['c:1: expected keys and values, found "a"']],
  ['file: a\nfile: b', place, ['c:2: "file" occurs twice']],
  ['file: a\ntoString: b', place, ['c:2: unknown key "toString"']],
  ['file: [a]', place, ['c:1: file: expected text, found a list']],
  [
    'a:\n  line: 10\nb:\n  file:\n',
    table(place),
    [
      'c:2: a.line: "10" is not a whole number from 1 to 9',
      'c:2: a: "file" is missing',
      'c:4: b: "file" is missing',
    ],
  ],
])('%j has all its problems reported', (yaml, shape, problems) => {
  expect(read(shape, yaml)).toEqual(problems);
});

test('unknown keys can be taken as warnings, with the nearest known key', () => {
  const warnings: unknown[] = [];
  const options = { keys: ['top'], onUnknownKey: (problem) => warnings.push(problem) };
  expect(read(place, 'file: a\nlien: 1', options)).toEqual({ value: { file: 'a' } });
  expect(warnings).toEqual([
    {
      place: { file: 'c', line: 2 },
      message: 'top: unknown key "lien"',
      hint: 'did you mean "line"?',
    },
  ]);
});

test('reading stops after a hundred problems', () => {
  expect(read(list(flag), '- maybe\n'.repeat(5000))).toHaveLength(100);
});

test('the schema says what the shape reads', () => {
  expect(place.schema).toEqual({
    type: 'object',
    properties: { file: { type: 'string' }, line: { type: 'integer', minimum: 1, maximum: 9 } },
    patternProperties: { '^(x-|\\$)': {} },
    additionalProperties: false,
    required: ['file'],
  });
});
