// Generators of documents: well-formed ones in many styles, and damaged copies of them.
import fc from 'fast-check';

export type Text = fc.Arbitrary<string>;

export const oneOf = (...texts: string[]): Text => fc.constantFrom(...texts);

/** The parts in a row. */
export const join = (...parts: (string | Text)[]): Text =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));

export const many = (part: Text, maxLength: number, separator = '', minLength = 0): Text =>
  fc.array(part, { minLength, maxLength }).map((texts) => texts.join(separator));

export const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>, weight = 12) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });

const ANYWHERE = [
  ...' \t\n\r\0\x0b\x7f\x85\xa0\u2028\ufeff\uffffé😀\\"\'#,.:=-01ae',
  ...['\r\n', '  ', '\n\n', '\n<<<<<<< ours\n'],
];

/** The documents with LF or CRLF, and up to three slips: text typed, deleted, repeated or cut off. */
export function damaged(documents: Text, syntax: string[]): Text {
  const slip = fc.record({
    kind: mostly(oneOf('type', 'type', 'overtype', 'delete', 'repeat', 'copy line'), oneOf('cut')),
    at: fc.noBias(fc.nat(9999)),
    length: fc.integer({ min: 1, max: 6 }),
    typed: fc.oneof(oneOf(...syntax), oneOf(...syntax), oneOf(...ANYWHERE)),
  });
  const slips = fc.array(slip, { maxLength: 3 });
  return fc.tuple(documents, oneOf('\n', '\n', '\r\n'), slips).map(([document, lineEnd, all]) => {
    const chars = [...document.replaceAll('\n', lineEnd)];
    for (const { kind, length, typed, ...place } of all) {
      const at = place.at % (chars.length + 1);
      if (kind === 'type' || kind === 'overtype') chars.splice(at, kind === 'type' ? 0 : 1, typed);
      else if (kind === 'delete') chars.splice(at, length);
      else if (kind === 'repeat') chars.splice(at, 0, ...chars.slice(at, at + length));
      else if (kind === 'cut') chars.length = at;
      else {
        const lines = chars.join('').split(/(?<=\n)/);
        chars.splice(chars.lastIndexOf('\n', at) + 1, 0, ...lines[length % lines.length]);
      }
    }
    return chars.join('');
  });
}
