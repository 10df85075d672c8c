// pip's requirements files.
import { assertIntact, type Span } from '@vp/core/formats';
import { fieldsOf, type ManifestReader } from '../manifests/declaration';
import { fromPep508 } from '../manifests/tree';

const blank = (text: string): string => ' '.repeat(text.length);

/** The lines as pip sees them. Comments and `\` become spaces, so that every offset holds. */
export function logicalLines(text: string): Span[] {
  const joined = text.replace(/(?<=^|\s)#.*/gm, blank).replace(/\\\r?\n/g, blank);
  return [...joined.matchAll(/\S(?:.*\S)?/g)].map(({ 0: value, index: start }) => ({
    start,
    end: start + value.length,
    value,
  }));
}

// Not an option, a bare URL, a path or an archive.
const REQUIREMENT = /^[A-Za-z0-9][\w.-]*(?<!\.(?:whl|zip|gz))\s*(?:[[(;@<>=!~]|$)/;

export const readRequirements: ManifestReader = (source, rule) => {
  assertIntact(source);
  const [[field, type] = ['', 'prod' as const]] = fieldsOf(rule);
  return logicalLines(source.text).flatMap((line) => {
    const [value = '', ...options] = line.value.split(/\s--(?=[a-z])/);
    if (!REQUIREMENT.test(value)) return [];
    const held = options.some((option) => option.startsWith('hash'));
    const entry = { start: line.start, end: line.start + value.length, value };
    return fromPep508(source, entry).map((found) => ({ ...found, type, field, held }));
  });
};
