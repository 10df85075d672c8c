import { isUtf8 } from 'node:buffer';

/** `legacy` is any 8-bit encoding: it reads as Windows-1252, which maps every byte and back. */
export const ENCODINGS = ['utf8', 'utf8-bom', 'utf16le', 'utf16be', 'legacy'] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** A file's text without its BOM, and all that is needed to write the same bytes again. */
export interface Content {
  readonly text: string;
  readonly encoding: Encoding;
}

/** The content of a new file. */
export const utf8 = (text: string): Content => ({ text, encoding: 'utf8' });

export function sameContent(a: Content | undefined, b: Content | undefined): boolean {
  return a?.text === b?.text && a?.encoding === b?.encoding;
}

// Bytes 0x80 to 0x9f. Node 20's TextDecoder gets these wrong, and cannot encode.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const BOM = '\ufeff';

const LEGACY_BYTES = new Map(Array.from(WINDOWS_1252, (char, i) => [char.charCodeAt(0), 0x80 + i]));
const QUESTION_MARK = 0x3f;

function decodeLegacy(bytes: Buffer): string {
  const narrow = bytes.toString('latin1');
  if (!/[\x80-\x9f]/.test(narrow)) return narrow;
  const wide = Buffer.from(narrow, 'utf16le');
  for (let i = 0; i < narrow.length; i++) {
    const index = narrow.charCodeAt(i) - 0x80;
    if (index >= 0 && index < 0x20) wide.writeUInt16LE(WINDOWS_1252.charCodeAt(index), i * 2);
  }
  return wide.toString('utf16le');
}

function encodeLegacy(text: string): Buffer {
  const bytes = Buffer.from(text, 'latin1');
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0xff) bytes[i] = LEGACY_BYTES.get(unit) ?? QUESTION_MARK;
  }
  return bytes;
}

/** Never loses a byte: `encode(decode(bytes))` equals `bytes`. */
export function decode(bytes: Buffer): Content {
  if (bytes.length % 2 === 0 && bytes[0] === 0xff && bytes[1] === 0xfe) {
    return { text: bytes.toString('utf16le', 2), encoding: 'utf16le' };
  }
  if (bytes.length % 2 === 0 && bytes[0] === 0xfe && bytes[1] === 0xff) {
    return { text: Buffer.from(bytes).swap16().toString('utf16le', 2), encoding: 'utf16be' };
  }
  const text = bytes.toString();
  if (text.includes('\ufffd') && !isUtf8(bytes)) {
    return { text: decodeLegacy(bytes), encoding: 'legacy' };
  }
  return text.startsWith(BOM) ? { text: text.slice(1), encoding: 'utf8-bom' } : utf8(text);
}

export function encode({ text, encoding }: Content): Buffer {
  switch (encoding) {
    case 'utf8':
      return Buffer.from(text);
    case 'utf8-bom':
      return Buffer.from(BOM + text);
    case 'utf16le':
      return Buffer.from(BOM + text, 'utf16le');
    case 'utf16be':
      return Buffer.from(BOM + text, 'utf16le').swap16();
    case 'legacy':
      return encodeLegacy(text);
  }
}
