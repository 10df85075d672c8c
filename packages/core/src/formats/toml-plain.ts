// A reader for the TOML that manifests and lock files are made of: tables, arrays, booleans, small
// whole numbers and strings on one line. A property test holds it to the tree that
// `toml-eslint-parser` gives.
import { Cursor, MAX_PLAIN_DEPTH, UNSURE } from './cursor';
import { type Key, type Table, Tables } from './toml-tables';
import type { Node, Scalar } from './tree';

// Control characters, a lone CR, and a BOM.
const UNSURE_ANYWHERE = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f\ufeff]|\r(?!\n)/;
const BARE_KEY = /[\w-]+/y;
const STRING = /"[^"\\\r\n]*"|'[^'\r\n]*'/y;
const ESCAPED_STRING = /"[^"\\\t\r\n]*(?:\\["\\bfnrt][^"\\\t\r\n]*)+"/y;
const INTEGER = /0|[1-9]\d{0,14}/y;
const BOOLEAN = /true|false/y;
const COMMENT = /#[^\r\n]*/y;

const tables = new Tables({
  checkDepth(depth) {
    if (depth > MAX_PLAIN_DEPTH) throw UNSURE;
  },
  onOverlap() {
    throw UNSURE;
  },
});

class TomlReader extends Cursor {
  protected document(): Node {
    const root = tables.create(0, 1, 'header');
    let section = root;
    for (this.skipLines(); this.at < this.text.length; this.skipLines()) {
      if (this.take('[')) section = this.header(root);
      else this.pair(section);
      if (!this.endLine() && this.at < this.text.length) throw UNSURE;
    }
    return root.node;
  }

  private skipSpaces(): void {
    while (this.take(' ') || this.take('\t'));
  }

  private endLine(): boolean {
    this.skipSpaces();
    if (this.text[this.at] === '#') this.skip(COMMENT);
    this.take('\r');
    return this.take('\n');
  }

  private skipLines(): void {
    while (this.endLine());
  }

  private header(root: Table): Table {
    const repeated = this.take('[');
    const keys = this.keys();
    if (!this.take(']') || (repeated && !this.take(']'))) throw UNSURE;
    return tables.open(root, keys, repeated);
  }

  private keys(): Key[] {
    const keys: Key[] = [];
    do {
      this.skipSpaces();
      const start = this.at;
      const name = this.skip(BARE_KEY) ? this.text.slice(start, this.at) : this.string().value;
      if (keys.push({ name, start }) > MAX_PLAIN_DEPTH) throw UNSURE;
      this.skipSpaces();
    } while (this.take('.'));
    return keys;
  }

  private pair(table: Table): void {
    const keys = this.keys();
    if (!this.take('=')) throw UNSURE;
    this.skipSpaces();
    tables.assign(table, keys, this.value);
  }

  private readonly value = (depth: number): Node => {
    const start = this.at;
    const first = this.text[start];
    if (first === '"' || first === "'") return this.string();
    if (first === '[') return this.array(depth);
    if (first === '{') return this.inlineTable(depth);
    if (this.skip(BOOLEAN)) return this.bareFrom(start, 'boolean');
    if (this.skip(INTEGER)) return this.bareFrom(start, 'number');
    throw UNSURE;
  };

  private array(depth: number): Node {
    if (depth > MAX_PLAIN_DEPTH) throw UNSURE;
    const start = this.at++;
    const items: Node[] = [];
    for (this.skipLines(); !this.take(']'); this.skipLines()) {
      items.push(this.value(depth + 1));
      this.skipLines();
      if (!this.take(',') && this.text[this.at] !== ']') throw UNSURE;
    }
    return { kind: 'list', start, items };
  }

  private inlineTable(depth: number): Node {
    const table = tables.create(this.at++, depth, 'key');
    for (this.skipSpaces(); !this.take('}'); this.skipSpaces()) {
      if (table.children.size > 0 && !this.take(',')) throw UNSURE;
      this.pair(table);
    }
    return table.node;
  }

  private string(): Scalar {
    const start = this.at;
    if (this.skip(STRING)) return this.quotedFrom(start);
    if (this.skip(ESCAPED_STRING)) return this.escapedFrom(start);
    throw UNSURE;
  }
}

/** The tree of a text in plain TOML; `undefined` for any other text. */
export function parsePlainToml(text: string): Node | undefined {
  return UNSURE_ANYWHERE.test(text) ? undefined : new TomlReader(text).read();
}
