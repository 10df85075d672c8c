import { errorMessage, loadSmolToml, type Source } from '@vp/core/system';
import { parseAnyToml } from './toml-any';
import { parsePlainToml } from './toml-plain';
import type { Node } from './tree';

export function parseToml(source: Source): Node[] {
  const plain = parsePlainToml(source);
  return plain ? [plain] : parseAnyToml(source);
}

/** A second parser's word on an edited text: why it is no longer TOML, if so. */
export function judgeToml(text: string): string | undefined {
  try {
    loadSmolToml().parse(text, { integersAsBigInt: 'asNeeded' });
    return undefined;
  } catch (error) {
    return errorMessage(error).split('\n')[0];
  }
}
