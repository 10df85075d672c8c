// A line reader for the YAML that configs, plans and lock files are made of: block mappings and
// lists, and values that fit one line. It is some fifty times faster than the `yaml` library, which
// gets every text that this is not sure of. A property test holds the two to the same tree.
import type { Entry, Node, Scalar } from './tree';

const NULL = /^(?:~|null|Null|NULL|)$/;
const BOOLEAN = /^(?:true|True|TRUE|false|False|FALSE)$/;
const NUMBER = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;

/** What YAML's core schema takes an unquoted scalar for. */
export function plainType(value: string): Scalar['type'] {
  if (value.length <= 5 && NULL.test(value)) return 'null';
  if (value.length <= 5 && BOOLEAN.test(value)) return 'boolean';
  return NUMBER.test(value) ? 'number' : 'string';
}

// Tabs, control characters, a lone CR, a BOM, document markers and conflict markers.
const UNSURE_ANYWHERE = /[^\n\r\x20-\x7e\xa0-\ufefe\uff00-\ufffd]|\r(?!\n)|^(?:---|\.\.\.|<<)/m;
const QUOTED = /"[^"\\\r\n]*"|'[^'\r\n]*'(?!')/y;
const FIRST = String.raw`[^-?:,[\]{}#&*!|>'"%@\x60< \r\n]`;
const plainPattern = (stops: string): RegExp => {
  const inner = String.raw`[^: \r\n${stops}]|:(?=[^ \r\n${stops}])`;
  return new RegExp(String.raw`${FIRST}(?:${inner}| +(?!#)(?=${inner})){0,4000}`, 'y');
};
const PLAIN_IN_BLOCK = plainPattern('');
const PLAIN_IN_FLOW = plainPattern(String.raw`,[\]{}`);
const LINE_END = /(?: +#[^\r\n]*| *)(?:\r?\n|$)/y;
const EMPTY_LINE = / *(?:#[^\r\n]*)?(?:\r?\n|$)/y;
const MAX_KEY_LENGTH = 1000;
const MAX_NESTING = 50;

const UNSURE = new Error('not plain YAML');

class Reader {
  private at = 0;
  /** The column of the current line's first character; -1 at the end of the text. */
  private indent = 0;

  constructor(private readonly text: string) {}

  document(): Node {
    this.findContent();
    if (this.indent !== 0) throw UNSURE;
    const node = this.block(0, 0);
    if (this.at < this.text.length) throw UNSURE;
    return node;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private skipSpaces(): void {
    while (this.text[this.at] === ' ') this.at++;
  }

  private findContent(): void {
    while (this.at < this.text.length && this.skip(EMPTY_LINE));
    const lineStart = this.at;
    this.skipSpaces();
    this.indent = this.at < this.text.length ? this.at - lineStart : -1;
  }

  private endLine(): boolean {
    if (!this.skip(LINE_END)) return false;
    this.findContent();
    return true;
  }

  private atDash(): boolean {
    return this.text[this.at] === '-' && this.text[this.at + 1] === ' ';
  }

  private block(indent: number, depth: number): Node {
    if (depth > MAX_NESTING) throw UNSURE;
    return this.atDash() ? this.list(indent, depth) : this.mapping(indent, depth);
  }

  private list(indent: number, depth: number): Node {
    const start = this.at;
    const items: Node[] = [];
    while (this.indent === indent && this.atDash()) {
      const dash = this.at++;
      this.skipSpaces();
      const first = this.at;
      const item = this.inline(PLAIN_IN_BLOCK, depth + 1);
      if (this.endLine()) items.push(item);
      else {
        // It was the first key of a mapping.
        this.at = first;
        this.indent = indent + first - dash;
        items.push(this.mapping(this.indent, depth + 1));
      }
    }
    if (this.indent > indent) throw UNSURE;
    return { kind: 'list', start, items };
  }

  private key(plain: RegExp): string {
    const { value } = this.scalar(plain);
    if (value.length > MAX_KEY_LENGTH || this.text[this.at++] !== ':') throw UNSURE;
    return value;
  }

  private mapping(indent: number, depth: number): Node {
    const start = this.at;
    const entries: Entry[] = [];
    while (this.indent === indent) {
      const keyStart = this.at;
      const key = this.key(PLAIN_IN_BLOCK);
      entries.push({ key, start: keyStart, value: this.value(indent, depth + 1) });
    }
    if (this.indent > indent) throw UNSURE;
    return { kind: 'mapping', start, entries };
  }

  private value(indent: number, depth: number): Node {
    if (this.endLine()) {
      const nested = this.indent > indent || (this.indent === indent && this.atDash());
      if (!nested) throw UNSURE;
      return this.block(this.indent, depth);
    }
    if (this.text[this.at] !== ' ') throw UNSURE;
    this.skipSpaces();
    const value = this.inline(PLAIN_IN_BLOCK, depth);
    if (!this.endLine()) throw UNSURE;
    return value;
  }

  private inline(plain: RegExp, depth: number): Node {
    const start = this.at;
    const opener = this.text[start];
    if (opener !== '[' && opener !== '{') return this.scalar(plain);
    if (depth > MAX_NESTING) throw UNSURE;
    const item = (): Node => this.inline(PLAIN_IN_FLOW, depth + 1);
    if (opener === '[') return { kind: 'list', start, items: this.flow(']', item) };
    const entries = this.flow('}', (): Entry => {
      const keyStart = this.at;
      const key = this.key(PLAIN_IN_FLOW);
      if (this.text[this.at] !== ' ') throw UNSURE;
      this.skipSpaces();
      return { key, start: keyStart, value: item() };
    });
    return { kind: 'mapping', start, entries };
  }

  private flow<T>(closer: string, read: () => T): T[] {
    const parts: T[] = [];
    this.at++;
    this.skipSpaces();
    while (this.text[this.at] !== closer) {
      if (parts.length > 0 && this.text[this.at++] !== ',') throw UNSURE;
      this.skipSpaces();
      parts.push(read());
      this.skipSpaces();
    }
    this.at++;
    return parts;
  }

  private scalar(plain: RegExp): Scalar {
    const start = this.at;
    if (this.skip(plain)) {
      const value = this.text.slice(start, this.at);
      return { kind: 'scalar', type: plainType(value), start, end: this.at, value };
    }
    if (!this.skip(QUOTED)) throw UNSURE;
    const value = this.text.slice(start + 1, this.at - 1);
    return { kind: 'scalar', type: 'string', start: start + 1, end: this.at - 1, value };
  }
}

/** The tree of a text in plain YAML; `undefined` for any other text. */
export function parsePlainYaml(text: string): Node | undefined {
  if (UNSURE_ANYWHERE.test(text)) return undefined;
  try {
    return new Reader(text).document();
  } catch (error) {
    if (error === UNSURE) return undefined;
    throw error;
  }
}
