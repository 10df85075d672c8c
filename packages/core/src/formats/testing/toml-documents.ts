import fc from 'fast-check';
import { damaged, join, many, mostly, oneOf, type Text } from './documents';

const gap = oneOf('', ' ', ' ', '\t');
// Few names, so that tables and keys often meet again.
const name = mostly(oneOf(...'abcde'), oneOf('"a"', "'b'", '""', '"a.b"', '1', 'x-y_', '"\\n"'), 4);
const key = mostly(many(name, 3, '.', 1), many(name, 2, ' . ', 1));
const scalar = mostly(
  fc.oneof(
    oneOf('"1.2.3"', 'true', 'false', '0', '42'),
    join('"', many(oneOf(..."a #=,]'é😀\t", '\\"', '\\\\', '\\n'), 3), '"'),
    join("'", many(oneOf(...'a #"\\}'), 3), "'"),
    oneOf('"""', "'''").chain((quotes) => join(quotes, many(oneOf(...'a \n"\'#'), 3), quotes)),
  ),
  oneOf(
    ...['-1', '1_000', '0xff', '1.10', '1e3', 'inf', '2026-05-03', '07:32:00', '"\\u00e9"'],
    ...['1979-05-27T07:32:00Z', '"""\n1.2.3"""', "'''a\n'b'''", '"""a\\\n  b"""', '""""a""""'],
  ),
  20,
);
const lineEnd = mostly(oneOf('\n'), oneOf(' # note\n', '\n\n', '\n  ', '\n# note\n'), 3);

function value(depth: number): Text {
  if (depth === 0) return scalar;
  const inner = value(depth - 1);
  const space = mostly(gap, lineEnd, 4);
  const array = join(
    '[',
    many(join(space, inner, space), 3, ','),
    oneOf('', '', '', ' ', ','),
    ']',
  );
  const table = join('{', gap, many(join(key, gap, '=', gap, inner), 2, ', '), gap, '}');
  return mostly(scalar, fc.oneof(array, table), 2);
}

const pair = join(key, gap, '=', gap, value(2));
const line = fc.oneof(pair, pair, join('[', gap, key, gap, ']'), join('[[', key, ']]'));

const REAL = `# A manifest
[package]
name = "cli"
version = "1.2.3" # released
edition.workspace = true

[target.'cfg(unix)'.dependencies]
util = { path = "../util", version = "0.3", features = ["a", "b"] }

[[bin]]
name = "one"
needs = [
 "util 0.3.0",
]

[bin.meta]
size = 1024

[[bin]]
name = "two"
`;

export const tomlTexts = damaged(mostly(many(join(line, lineEnd), 7), oneOf(REAL), 5), [
  ...'[]{}=,."\'#_+',
  ...['[[', ']]', '"""', "'''", '\\u', 'true', '\n[a]\n', '\na = 1\n'],
]);
