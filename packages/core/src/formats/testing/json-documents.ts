import fc from 'fast-check';
import { damaged, join, many, mostly, oneOf, type Text } from './documents';

const space = mostly(oneOf('', ' ', '\n  ', '\t'), oneOf(' // note\n', '/* "a": 1 */'), 150);
const letter = oneOf(...'ab1.é😀/ ,:{]', '\\"', '\\\\', '\\/', '\\n', '\\u0041', '\\ud800');
const string = fc.oneof(oneOf('"version"', '"__proto__"', '"1"'), join('"', many(letter, 4), '"'));
const scalar = fc.oneof(string, oneOf('true', 'false', 'null', '0', '-0', '1.10', '2E+3', '1e999'));

function value(depth: number): Text {
  if (depth === 0) return join(space, scalar, space);
  const inner = value(depth - 1);
  const comma = mostly(space, oneOf(','), 40);
  const array = join('[', many(inner, 3, ','), comma, ']');
  const object = join('{', many(join(space, string, space, ':', inner), 3, ','), comma, '}');
  return join(space, fc.oneof(scalar, array, object, object), space);
}

const REAL = `{
  "name": "@acme/web",
  "version": "1.2.3",
  "private": true,
  "scripts": { "test": "jest \\"a b\\"" },
  "files": ["dist", []],
  "packages": { "": { "lockfileVersion": 3, "bin": null, "x": -1.5e-3 } }
}
`;

export const jsonTexts = damaged(mostly(value(3), oneOf(REAL), 3), [
  ...'{}[],:"\\+-.E/',
  ...['//', '/*', '*/', 'true', 'null', '\\u', '\\u12'],
]);
