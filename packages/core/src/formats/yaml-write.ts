import { loadYaml } from '@vp/core/system';
import { plainType } from './yaml-plain';

const PLAIN = /^[\p{L}\p{N}_./(](?:[\p{L}\p{N}_./()'",;!?@+=*<>&%$ -]|:(?=\S)|(?<=\S)#)*$/u;
// Text that YAML 1.1 readers take for a boolean, a number or a date.
const LOOKS_TYPED =
  /^(?:y|n|yes|no|on|off|\.inf|\.nan|0[xob]\w+|[\d_:.+-]+|[\d_.]*e[-+]?\d+|\d+-\d+-\d+[t ]+\d.*|\.\.\..*)$/i;

/** A scalar on one line of block YAML that any reader takes for exactly this text. */
export function yamlScalar(text: string): string {
  const plain = PLAIN.test(text) && !text.endsWith(' ') && plainType(text) === 'string';
  if (plain && !LOOKS_TYPED.test(text)) return text;
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g, escape);
}

/** `key: text` at the top level, with the lines of a longer text in a block. */
export function yamlTextEntry(key: string, text: string): string {
  const readable =
    text.includes('\n') && /^\S/.test(text) && !/[^\P{C}\n]|[\u2028\u2029]/u.test(text);
  if (readable) {
    const { parse, stringify } = loadYaml();
    const block = stringify({ [key]: text }, { lineWidth: 0, blockQuote: 'literal' });
    if ((parse(block) as Record<string, unknown>)[key] === text) return block;
  }
  return `${key}: ${yamlScalar(text)}\n`;
}
