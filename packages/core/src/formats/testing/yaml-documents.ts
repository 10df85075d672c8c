import fc from 'fast-check';
import { damaged, join, many, mostly, oneOf, type Text } from './documents';

const word = mostly(
  oneOf('a', 'b', 'c', 'version', 'web/**', '1.2.3', '1.10', 'no', 'null', '~', 'true', 'é 😀'),
  oneOf('a:b', 'a#b', 'x y', "it's", 'a"b', '-1', '.5', '1e3', '<<', '...', '?a', '=', 'a - b'),
  3,
);
const scalar = fc.oneof(
  word,
  word,
  join('"', many(oneOf('a', ' ', ': ', ' #', "'", '\\n', '\\"', '\\\\', '\\u00e9', ','), 3), '"'),
  join("'", many(oneOf('a', ' ', ': ', ' #', "''", '"', '\\', ']'), 3), "'"),
);
const lineEnd = mostly(oneOf('\n'), oneOf(' \n', ' # note\n', '\n\n', '\n# note\n', '\n   \n'), 4);
const gap = mostly(oneOf(' '), oneOf('', '  '), 3);
const literalLine = mostly(
  oneOf('text', '1.2.3', 'a: b', '# c', '- d', ''),
  oneOf(' ', '  e', 'f '),
);

/** Each line of a block but the first, further in. */
const shift = (block: string, by: number) => block.replace(/\n(?=.)/g, `\n${' '.repeat(by)}`);

/** `extras` adds what only the library reads. */
function documents(extras: boolean): Text {
  const rarely = (usual: Text, ...rare: string[]) =>
    extras ? mostly(usual, oneOf(...rare), 5) : usual;
  const mark = rarely(oneOf(''), '&x ', '&x ', '&x ', '&y ', '!!str ', '!tag ');
  const key = rarely(scalar, '<<', '<<', '? a\n', '&x k');
  const leaf = rarely(scalar, '*x', '*x', '*y', 'two\n lines', '"\\x41\\\n b"', '');
  const flow = (depth: number): Text => {
    if (depth === 0) return leaf;
    const inner = flow(depth - 1);
    const list = join('[', gap, many(inner, 3, ', '), rarely(gap, ',', '\n '), ']');
    const mapping = join('{', gap, many(join(key, ': ', inner), 3, ','), gap, '}');
    return mostly(leaf, join(mark, fc.oneof(list, mapping)), 3);
  };
  const nested = (opener: Text, body: Text, min: number) =>
    fc
      .tuple(opener, body, fc.integer({ min, max: 3 }))
      .map(([head, block, by]) => shift(head + block, by));
  const header = join(' ', mark, rarely(oneOf('|', '|-'), '>', '>-', '|+', '|1', '| # c'), '\n');
  const literal = nested(header, many(join(literalLine, '\n'), 4), 1);
  const inline = join(' ', mark, flow(2), lineEnd);
  const block = (depth: number): { mapping: Text; list: Text } => {
    const values = [inline, inline, inline, literal, lineEnd];
    const items = [inline, inline];
    if (depth > 0) {
      const { mapping, list } = block(depth - 1);
      const opener = join(rarely(oneOf(''), ' &x', ' &y'), lineEnd);
      values.push(nested(opener, mapping, 1), nested(opener, mapping, 1), nested(opener, list, 0));
      items.push(mapping.map((text) => ` ${shift(text, 2)}`));
    }
    return {
      mapping: many(join(key, ':', fc.oneof(...values)), 3, '', 1),
      list: many(join('-', fc.oneof(...items)), 3, '', 1),
    };
  };
  const { mapping, list } = block(3);
  const start = mostly(oneOf(''), oneOf('---\n', '# note\n---\n\n', '\n'), 3);
  const anchors = extras ? oneOf('', 'p: &x { a: 1, b: 2 }\nq: &y { b: 3, c: 4 }\n') : '';
  const document = join(start, mostly(join(anchors, mapping), list, 6));
  return extras ? mostly(document, join(document, oneOf('---\n', '...\n'), document), 6) : document;
}

const REAL = [
  `plans:
  dir: .version-plans # pending
ignore: ['**/*.md', "docs/**"]
components:
  "@acme/web":
    paths:
    - apps/web/**
    - '!apps/web/e2e'
    version: { file: apps/web/package.json, path: version }
    also:
      - file: Chart.yaml
        path: dependencies[name=web].version
  cli:
`,
  `---
releases:
  api: minor
  '1.10': patch
message: |-
  Retry: "twice" # at most

    - indented
`,
  `lockfileVersion: '9.0'

packages:

  '@a/b@1.0.0(c@2.0.0)':
    resolution: {integrity: sha512-q/+w==, tarball: https://example.com/b.tgz}
    engines: {node: '>=10'}
    cpu: [x64]

  d@0.1.0: {}
`,
];

const SYNTAX = [
  ...'[]{}&*!|>%@`?~<',
  ...[': ', '- ', '\n- ', '\n  ', ' #', '---', '\n---\n', '\n...\n', '? ', '|-\n', '<<: *x\n'],
];

export const plainYaml = damaged(mostly(documents(false), oneOf(...REAL), 3), SYNTAX);
export const anyYaml = damaged(mostly(documents(true), oneOf(...REAL), 6), SYNTAX);
