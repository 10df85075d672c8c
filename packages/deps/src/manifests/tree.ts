// Declarations in JSON, YAML and TOML.
import { splitPep508 } from '@vp/core/ecosystems';
import {
  documentsOf,
  entriesAt,
  itemsAt,
  narrow,
  type Node,
  nodeAt,
  scalarAt,
  type Span,
  textAt,
  type TreeFormat,
} from '@vp/core/formats';
import type { Source } from '@vp/core/system';
import {
  type Declaration,
  fieldsOf,
  type ManifestReader,
  nothingAt,
  splitRange,
} from './declaration';
import { selectAll } from './select';

type Found = Omit<Declaration, 'type' | 'field'>;

const REMOTE_KEYS = ['git', 'url', 'file'];
const DECLARING_KEYS = ['version', 'path', 'extras', ...REMOTE_KEYS];

// The port of a registry has a colon too, but a slash follows it.
const IMAGE = /^([^@$]+?)(?::([^/@]*))?(@.*)?$/;

function fromImage(image: Span): Found {
  const [, name = image.value, tag = '', digest] = IMAGE.exec(image.value) ?? [];
  const start = name.length + (tag === '' ? 0 : 1);
  const held = digest !== undefined;
  return { name, ...splitRange(narrow(image, start, start + tag.length)), held };
}

function fromValue(name: string, node: Node): Found[] {
  // Poetry lists one range for each platform.
  if (node.kind === 'list') return node.items.flatMap((item) => fromValue(name, item));
  if (node.kind === 'scalar') {
    return [{ name, node, ...splitRange(scalarAt(node) ?? nothingAt(node.start)) }];
  }
  const image = scalarAt(node, 'image');
  if (image) return [fromImage(image)];
  if (!DECLARING_KEYS.some((key) => nodeAt(node, key))) return [];
  const range = splitRange(scalarAt(node, 'version') ?? nothingAt(node.start));
  const held = REMOTE_KEYS.some((key) => nodeAt(node, key));
  return [{ name, node, ...range, held, local: nodeAt(node, 'path') ? true : range.local }];
}

/** A requirement as Python writes it: `celery[redis]>=5.3; python_version >= "3.9"`. */
export function fromPep508(source: Source, entry: Span): Found[] {
  const parts = splitPep508(source, entry);
  return parts ? [{ name: parts.name, ...splitRange(parts.specifiers), exact: '==' }] : [];
}

function fromItem(source: Source, item: Node): Found[] {
  const [entry, name] = [scalarAt(item), textAt(item, 'name')];
  if (entry) return fromPep508(source, entry);
  return name === undefined && !nodeAt(item, 'image') ? [] : fromValue(name ?? '', item);
}

export const readTree =
  (format: TreeFormat): ManifestReader =>
  (source, rule) =>
    fieldsOf(rule).flatMap(([field, type]) =>
      selectAll(documentsOf(source, format), field)
        .flatMap((holder) => [
          ...entriesAt(holder).flatMap(({ key, value }) => fromValue(key, value)),
          ...itemsAt(holder).flatMap((item) => fromItem(source, item)),
        ])
        .map((found) => ({ ...found, type, field })),
    );
