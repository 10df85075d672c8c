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

function decodeLegacy(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

function encodeLegacy(text: string): Buffer {
  const narrow = text.replace(/[\u0100-\uffff]/g, (char) => {
    const index = WINDOWS_1252.indexOf(char);
    return index < 0 ? '?' : String.fromCharCode(0x80 + index);
  });
  return Buffer.from(narrow, 'latin1');
}

/** Never loses a byte: `encode(decode(bytes))` equals `bytes`. */
export function decode(bytes: Buffer): Content {
  if (bytes.length % 2 === 0 && bytes[0] === 0xff && bytes[1] === 0xfe) {
    return { text: bytes.toString('utf16le', 2), encoding: 'utf16le' };
  }
  if (bytes.length % 2 === 0 && bytes[0] === 0xfe && bytes[1] === 0xff) {
    return { text: Buffer.from(bytes).swap16().toString('utf16le', 2), encoding: 'utf16be' };
  }
  const text = bytes.toString('utf8');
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
