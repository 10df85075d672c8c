import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { damaged, join, many, mostly, oneOf, type Text } from './documents';

const space = oneOf('', '', ' ', '\n  ', '\t');
const inAttribute = many(oneOf(...'1.2 >/é😀\n', '&amp;', '&quot;', '&#49;'), 4);
const attribute = (name: string) =>
  fc.oneof(
    oneOf(''),
    join(` ${name}`, space, '=', space, '"', inAttribute, oneOf('', "'"), '"'),
    join(`\n${name}='`, oneOf('', '"'), inAttribute, "'"),
  );
const aside = oneOf('<!-- <a>0</a> -->', '<!---->', '<?pi a > b?>', '<?pi?>', '<![CDATA[]]>');
const text = fc.oneof(
  oneOf('1.2.3', '1.2.3', 'v1', 'a > b', 'é😀', '&lt;1', '&#32;', '&oslash;', ']]', '\xa0'),
  join('<![CDATA[', space, oneOf('1.2.3', '<a>', ']', '<![CDATA['), space, ']]>'),
);

function element(depth: number): Text {
  const parts = [text, text, space, aside];
  if (depth > 0) parts.push(...Array(3).fill(element(depth - 1)));
  const name = oneOf('a', 'b', 'version', 'x:y', 'p.q', '𐀀');
  const attributes = join(attribute('v'), attribute('xml:w'), space);
  return fc
    .tuple(name, attributes, many(fc.oneof(...parts), 4), space)
    .map(([tag, rest, body, gap]) =>
      body === '' && gap === '' ? `<${tag}${rest}/>` : `<${tag}${rest}>${body}</${tag}${gap}>`,
    );
}

const prologue = join(
  oneOf('', '<?xml version="1.0" encoding="UTF-8"?>\n', '\n<?xml version="1.1"?>'),
  oneOf('', '<!-- <a> -->\n', '<!DOCTYPE a [ <!ENTITY oslash "<o>"> ]>\n'),
);

const REAL = `<?xml version="1.0"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <parent><version>2.0.0</version></parent>
  <version>
    1.2.3-SNAPSHOT <!-- released -->
  </version>
  <PackageReference Include="Util" Version='0.3.0' />
</project>
`;

export const xmlTexts = damaged(mostly(join(prologue, element(2), space), oneOf(REAL), 6), [
  ...'<>/&;="\'!?[]',
  ...['<!--', '-->', '<![CDATA[', ']]>', '<a>', '</a>', '<a/>', '&#'],
]);

export interface XmlData {
  text: string;
  children: [name: string, value: XmlData | string][];
}

/** What a document holds, read with no offsets. Throws if it is malformed. */
export function readXml(xml: string): XmlData {
  const open: XmlData[] = [{ text: '', children: [] }];
  const parser = new SaxesParser();
  const addText = (part: string) => void (open.at(-1)!.text += part.trim());
  parser.on('opentag', ({ name, attributes }) => {
    const data = { text: '', children: Object.entries(attributes).map(([k, v]) => [`@${k}`, v]) };
    open.at(-1)!.children.push([name, data]);
    open.push(data);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', (error) => {
    if (!error.message.includes('undefined entity')) throw error;
  });
  parser.write(xml.trimStart()).close();
  return open[0];
}
