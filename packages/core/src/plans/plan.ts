import { soleDocument } from '@vp/core/config';
import { entriesNamed, isNull, type Mapping, type Node, repeatedEntries } from '@vp/core/formats';
import {
  either,
  mapAll,
  nearest,
  type Place,
  placeOf,
  type Problem,
  quoted,
  type Source,
  sourceError,
  suggest,
} from '@vp/core/system';
import { type Bump, BUMPS, parseBump } from '@vp/core/versions';

export const WAITING_FOLDER = 'pre';
const WAITING_PREFIX = `${WAITING_FOLDER}/`;

export interface PlanEntry {
  readonly component: string;
  readonly bump: Bump;
  /** Where it stands in the plan's file, from its key up to its bump's last letter. */
  readonly start: number;
  readonly end: number;
}

export interface Plan {
  /** Its path in the plans folder. */
  readonly name: string;
  /** A prerelease has used it, and it waits for the promotion. */
  readonly waiting: boolean;
  readonly entries: readonly PlanEntry[];
  readonly message?: string;
  readonly source: Source;
}

export function unknownBump(typed: string, place?: Place): Problem {
  return {
    place,
    message: `${quoted(typed)} is not ${either(BUMPS)}`,
    hint: suggest(typed, BUMPS, 'use one of those'),
  };
}

const EXAMPLE = 'write "releases:", and below it a line such as "  api: minor"';

function soleEntry(source: Source, mapping: Mapping, key: string): Node | undefined {
  const entries = entriesNamed(mapping, key);
  const second = entries[1];
  if (second)
    throw sourceError(source, second.start, `${quoted(key)} occurs twice`, 'remove one of them');
  return entries[0]?.value;
}

/** The entries of a mapping from components to bumps. */
function parseEntries(source: Source, releases: Mapping): PlanEntry[] {
  const repeated = repeatedEntries(releases);
  return mapAll(releases.entries, (node) => {
    const component = node.key;
    if (repeated.includes(node))
      throw sourceError(
        source,
        node.start,
        `the component ${quoted(component)} occurs twice`,
        'keep the higher bump',
      );
    const { start, value } = node;
    const scalar = value.kind === 'scalar' && !isNull(value) ? value : undefined;
    const typed = scalar?.value ?? '';
    const bump = parseBump(typed);
    if (scalar && bump) return { component, bump, start, end: scalar.end };
    const { message, hint } = unknownBump(typed, placeOf(source, start));
    throw sourceError(source, start, `${component}: ${message}`, hint);
  });
}

/** Reads a plan's file, whatever components it names. */
export function parsePlan(source: Source, name: string): Plan {
  const root = soleDocument(source);
  const releases = root.kind === 'mapping' ? soleEntry(source, root, 'releases') : undefined;
  if (root.kind !== 'mapping' || releases?.kind !== 'mapping' || releases.entries.length === 0) {
    const typo =
      root.kind === 'mapping' && !releases
        ? root.entries.find(({ key }) => nearest(key, ['releases']))
        : undefined;
    const hint = typo ? `did you mean "releases" for ${quoted(typo.key)}?` : EXAMPLE;
    throw sourceError(source, (typo ?? releases)?.start, 'the plan has no releases', hint);
  }
  const message = soleEntry(source, root, 'message');
  if (message && message.kind !== 'scalar')
    throw sourceError(source, message.start, 'the message is not text', 'put it in quotes');
  return {
    name,
    waiting: name.startsWith(WAITING_PREFIX),
    entries: parseEntries(source, releases),
    message: message && !isNull(message) && message.value !== '' ? message.value : undefined,
    source,
  };
}
