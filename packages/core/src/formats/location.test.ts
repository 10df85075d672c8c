import assert from 'node:assert/strict';
import { DATA_FILE, encode, ENCODINGS, sourceFromBytes, sourceOf } from '@vp/core/system';
import fc from 'fast-check';
import { parse as parseJsonc } from 'jsonc-parser';
import { parse as parseToml } from 'smol-toml';
import { parseAllDocuments } from 'yaml';
import { type Location, locate } from './location';
import { editsFrom, replaceValue } from './splice';
import { join, oneOf } from './testing/documents';
import { readXml } from './testing/xml-documents';

const at = (format: string, where = 'a.v') =>
  ({ file: `f.${format}`, format, path: where, pattern: where }) as Location;

function edit(bytes: Buffer, location: Location, next: string) {
  const source = sourceFromBytes(location.file, bytes, DATA_FILE);
  const spans = locate(source, location);
  const [{ after }] = editsFrom(spans.map((span) => replaceValue(source, span, next)));
  return { found: spans[0].value, after: after! };
}

// In each layout § stands for the version, and ¤ for the same text where it must stay.
const FORMATS = {
  text: { read: (text) => text.trim(), layouts: ['§', '§\n', '\n  §\t\n\n'] },
  json: {
    read: (text) => (text.includes('//') ? parseJsonc(text) : JSON.parse(text)).a.v,
    layouts: [
      '{"v":"¤","é€":0,"a":{"v":"§"}}',
      '{\n\t"b": [{ "a": { "v": "¤" } }],\n\t"a": {\n\t\t"\\u0076" : "§"\n\t}\n}\n',
      '// "v": "¤" é\n{ "a": { /* ¤ */ "v": "§", }, }\n',
    ],
  },
  yaml: {
    read: (text) => parseAllDocuments(text, { merge: true }).at(-1)!.toJS().a.v.trim(),
    layouts: [
      '# é€ ¤\nv: ¤\na:\n  v: § # ¤\n',
      "---\na: { w: ¤, v: '§' }",
      'a:\n  "v":\n    "§"\n',
      'v: ¤\n---\nx: &x §\na: { v: *x }\n',
      'x: &x\n  v: !!str §\na:\n  <<: *x\n',
      'a:\n  v: |\n    §\n\nb: ¤\n',
      'a:\n  v: >- # ¤\n    §\n',
    ],
  },
  toml: {
    read: (text) => parseToml(text).a.v.trim(),
    layouts: [
      '# é€\nv = "¤"\n[a]\nv = "§" # ¤\n[b.a]\nv = "¤"\n',
      "a . 'v'='§'",
      'd = 2026-05-03\na = { w = "¤", v = """§""" }\n',
      "s = '''\n[a]\nv = \"¤\"\n'''\n[a]\nv = '''\n§\n'''\n",
    ],
  },
  xml: {
    read: (text) => readXml(text).children[0][1].children.find(([name]) => name === 'v')[1].text,
    layouts: [
      '<?xml version="1.0"?>\n<a v="¤">\n<!-- é€ <v>¤</v> -->\n<b><v>¤</v></b><v>§</v><v>¤</v></a>\n',
      '<a>\n  <v w="a>b">\n    §\n  <!-- ¤ --></v>\n</a>',
      '<a><v><![CDATA[§]]></v></a>',
    ],
  },
  regex: {
    read: (text) => /^v = (\S+)/m.exec(text)![1],
    layouts: ['v = §', '# é€ v = ¤\nv = §\n\nv = § \nw = ¤\n'],
  },
};

const version = join(
  oneOf('', 'v', 'release-'),
  fc.tuple(fc.nat(), fc.nat(20), fc.nat(20)).map((numbers) => numbers.join('.')),
  oneOf('', '-rc.1', '+b5'),
);

describe.each(Object.entries(FORMATS))('%s', (format, { read, layouts }) => {
  const location = format === 'regex' ? at(format, '^v = (?<version>.+)$') : at(format);
  const saved = fc.record({
    layout: oneOf(...layouts),
    lineEnd: oneOf('\n', '\r\n'),
    encoding: fc.constantFrom(...ENCODINGS),
  });

  test("property: an edit changes only the version's bytes, and another parser reads it", () => {
    fc.assert(
      fc.property(saved, version, version, ({ layout, lineEnd, encoding }, current, next) => {
        fc.pre(current !== next);
        const template = layout.replaceAll('\n', lineEnd).replaceAll('¤', current);
        const bytesWith = (value: string) =>
          encode({ text: template.replaceAll('§', value), encoding });
        const { found, after } = edit(bytesWith(current), location, next);
        assert.equal(found, current);
        assert.deepEqual(encode(after), bytesWith(next));
        assert.equal(read(after.text), next);
      }),
    );
  });
});

test.each([
  ['json', '{"a":{"v":"\\u00761.2.3"}}', 'v2.0.0', '{"a":{"v":"\\u00762.0.0"}}'],
  ['json', '{"a":{"v":"\\u0031"}}', '2.0.0', '{"a":{"v":"2.0.0"}}'],
  ['json', '{"a":{"v":"1.2.3\\n"}}', '2.0.0', '{"a":{"v":"2.0.0\\n"}}'],
  ['yaml', "a: { v: 'it''s 1.2.3' }", "it's 2.0.0", "a: { v: 'it''s 2.0.0' }"],
  ['yaml', 'a:\n  v: |-\n    v1\nb:', '2.0.0', 'a:\n  v: |-\n    2.0.0\nb:'],
  ['yaml', 'a: { v: 1.10 }', '1.11.0', 'a: { v: 1.11.0 }'],
  ['xml', '<a><v>1&#46;2.3</v></a>', '2.0.0', '<a><v>2.0.0</v></a>'],
  ['xml', '<a><v>next&#32;</v></a>', 'next1', '<a><v>next1</v></a>'],
  ['xml', '<a><v>R&amp;D-1.2.3</v></a>', 'R&D-2.0.0', '<a><v>R&amp;D-2.0.0</v></a>'],
])('%s: %s is rewritten though it is spelled with care', (format, text, next, expected) => {
  expect(edit(Buffer.from(text), at(format), next).after.text).toBe(expected);
});

test.each([
  ['json', '{"a":{}}', 'f.json: there is no "a.v" in this file'],
  ['json', '{"a":{"v":1.2}}', 'f.json:1: "a.v" is not a string'],
  ['json', '{"a":{"v":"1"},\n"a":{}}', 'f.json:2: the key "a" occurs twice'],
  ['toml', '[a]\nv.workspace = true', 'f.toml:2: "a.v" is not a string'],
  ['yaml', 'a:\n  v: 1\n  v: 1\n', 'f.yaml:3: the key "v" occurs twice'],
  ['yaml', 'a:\n  v:\n', 'f.yaml:2: "a.v" is empty'],
  ['xml', '<a><v/></a>', 'f.xml:1: "a.v" is empty'],
  ['xml', '<a><v>1.2<!-- 1.2.3 -->.3</v></a>', 'cannot rewrite'],
  ['xml', '<a><v><![CDATA[1.2]]>.3</v></a>', 'cannot rewrite'],
  ['text', '<<<<<<< ours\n1\n=======\n2\n>>>>>>> theirs\n', 'f.text:1: a merge conflict marker'],
])('%s: %j is exit 3', (format, text, message) => {
  expect(() => edit(Buffer.from(text), at(format), '2.0.0')).toThrow(
    expect.objectContaining({ exitCode: 3, message: expect.stringContaining(message) }),
  );
});

test.each([
  ['w=1', 'nothing matches the pattern'],
  ['<<<<<<< ours\nv=1\n=======\nv=2\n>>>>>>> theirs\n', 'a merge conflict marker'],
])('a pattern in %j is refused', (text, message) => {
  expect(() => locate(sourceOf('f', text), at('regex', 'v=(?<version>.+)'))).toThrow(message);
});

describe('splices', () => {
  const source = sourceOf('a.toml', 'a = "1"\nb = "1"\n');
  const splice = (start: number, text: string) => ({ source, start, end: start + 1, text });

  test('make one edit a file, whatever their order or repeats', () => {
    const edits = editsFrom([splice(13, '30'), splice(5, '20'), splice(13, '30')]);
    expect(edits.map(({ after }) => after?.text)).toEqual(['a = "20"\nb = "30"\n']);
    expect(editsFrom([splice(5, '1')])).toEqual([]);
  });

  test('may not give one place two values, or break TOML', () => {
    expect(() => editsFrom([splice(5, '2'), splice(5, '3')])).toThrow('a.toml:1: one place would');
    expect(() => editsFrom([splice(4, '2')])).toThrow('the edit would break this file');
  });
});
