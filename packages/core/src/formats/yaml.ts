import type { Source } from '@vp/core/system';
import type { Node } from './tree';
import { parseAnyYaml } from './yaml-any';
import { parsePlainYaml } from './yaml-plain';

/** One tree for each document. */
export function parseYaml(source: Source): Node[] {
  const plain = parsePlainYaml(source);
  return plain ? [plain] : parseAnyYaml(source);
}
