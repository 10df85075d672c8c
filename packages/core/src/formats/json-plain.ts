// A reader for strict JSON, which nearly every manifest is. A property test holds it to the tree
// that `jsonc-parser` gives.
import type { Source } from '@vp/core/system';
import { Cursor, MAX_PLAIN_DEPTH, UNSURE } from './cursor';
import type { Entry, Node, Scalar } from './tree';

const STRING = /"[^"\\\0-\x1f]*"/y;
const ESCAPED_STRING = /"[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\0-\x1f]*)+"/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const BOOLEAN = /true|false/y;
const NULL = /null/y;

class JsonReader extends Cursor {
  protected document(): Node {
    return this.value(0);
  }

  private skipSpace(): void {
    const { text } = this;
    let { at } = this;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09) break;
    }
    this.at = at;
  }

  /** A value and the white space around it. */
  private value(depth: number): Node {
    if (depth > MAX_PLAIN_DEPTH) throw UNSURE;
    this.skipSpace();
    const first = this.text[this.at];
    const node =
      first === '{' ? this.object(depth) : first === '[' ? this.array(depth) : this.scalar();
    this.skipSpace();
    return node;
  }

  private object(depth: number): Node {
    const start = this.at++;
    const entries: Entry[] = [];
    this.skipSpace();
    while (!this.take('}')) {
      if (entries.length > 0 && !this.take(',')) throw UNSURE;
      this.skipSpace();
      const keyStart = this.at;
      const key = this.string()?.value;
      this.skipSpace();
      if (key === undefined || !this.take(':')) throw UNSURE;
      entries.push({ key, start: keyStart, value: this.value(depth + 1) });
    }
    return { kind: 'mapping', start, entries };
  }

  private array(depth: number): Node {
    const start = this.at++;
    const items: Node[] = [];
    this.skipSpace();
    while (!this.take(']')) {
      if (items.length > 0 && !this.take(',')) throw UNSURE;
      items.push(this.value(depth + 1));
    }
    return { kind: 'list', start, items };
  }

  private string(): Scalar | undefined {
    const start = this.at;
    if (this.skip(STRING)) return this.quotedFrom(start);
    return this.skip(ESCAPED_STRING) ? this.escapedFrom(start) : undefined;
  }

  private scalar(): Scalar {
    const start = this.at;
    const string = this.string();
    if (string) return string;
    if (this.skip(BOOLEAN)) return this.bareFrom(start, 'boolean');
    if (this.skip(NUMBER)) return this.bareFrom(start, 'number');
    if (this.skip(NULL)) return this.bareFrom(start, 'null');
    throw UNSURE;
  }
}

/** The tree of a text in strict JSON; `undefined` for any other text. */
export const parsePlainJson = (source: Source): Node | undefined => new JsonReader(source).read();
