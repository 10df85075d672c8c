import type { Source } from '@vp/core/system';
import { parseAnyJson } from './json-any';
import { parsePlainJson } from './json-plain';
import type { Node } from './tree';

/** JSON, with comments and trailing commas. */
export function parseJson(source: Source): Node[] {
  const plain = parsePlainJson(source);
  return plain ? [plain] : parseAnyJson(source);
}
