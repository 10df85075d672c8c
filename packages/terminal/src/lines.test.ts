import { harmless, render, styled, table } from './lines';

test.each([
  ['plain é 日本', 'plain é 日本'],
  ['\x1b[2Jx', '\\x1b[2Jx'],
  ['a\nb\rc', 'a\\nb\\x0dc'],
  ['\x9b1m\u202e', '\\x9b1m\\u202e'],
])('%j is shown as %j', (text, shown) => {
  expect(harmless(text)).toBe(shown);
});

test('a table pads by what is shown, and no line ends in a space', () => {
  const rows = [
    ['name', 'tag'],
    [styled('bold', 'a\x07'), 'v1'],
    ['b', ''],
  ];
  expect(render(table(rows), false)).toBe('name   tag\na\\x07  v1\nb\n');
});

test('a style wraps the text only when colour is on', () => {
  expect(render([styled('red', 'x')], true)).toBe('\x1b[31mx\x1b[39m\n');
  expect(render([styled('red', 'x')], false)).toBe('x\n');
});
