// What `list`, `outdated` and `update` report, and its JSON.
import { unique, VpError } from '@vp/core/system';
import type { Entry, Status } from '../dependencies/entry';

export interface Report {
  readonly entries: readonly Entry[];
  /** Whether the entries have candidates and targets. */
  readonly surveyed: boolean;
  /** For the caller to throw, once it has printed the entries. */
  readonly errors: readonly VpError[];
}

// With a registry down every lookup says the same, and at length.
const EXPLAINED = 3;

/** Each failure of the entries once. Only the first few keep their command's output. */
export function errorsOf(entries: readonly Entry[]): VpError[] {
  return unique(entries.flatMap(({ error }) => error ?? [])).map((error, index) => {
    if (index < EXPLAINED) return error;
    const brief = error.problems.map(({ place, message }) => ({ place, message }));
    return new VpError(error.exitCode, brief);
  });
}

type Text = string | null;

export interface EntryJson {
  file: string;
  rule: string;
  pm: Text;
  type: string;
  name: string;
  constraint: Text;
  version: string;
  installed_version: Text;
  major?: Text;
  minor?: Text;
  patch?: Text;
  target?: Text;
  group: Text;
  status: Status;
  error: Text;
}

export interface ReportJson {
  summary: Record<`${'total' | 'outdated' | 'updated' | 'failed'}_packages`, number>;
  packages: EntryJson[];
}

const LEADING = [
  'file',
  'rule',
  'pm',
  'type',
  'name',
  'constraint',
  'version',
  'installed_version',
] as const;

/** The keys of an entry, in their order. */
export const columnsOf = ({ surveyed }: Report): (keyof EntryJson)[] => [
  ...LEADING,
  ...(surveyed ? (['major', 'minor', 'patch', 'target'] as const) : []),
  'group',
  'status',
  'error',
];

function entryJson(
  { dependency, status, installed, choice = {}, error }: Entry,
  surveyed: boolean,
): EntryJson {
  const { manifest, declaration } = dependency;
  const { major = null, minor = null, patch = null, target = null } = choice;
  return {
    file: manifest.file,
    rule: manifest.ruleName,
    pm: manifest.rule.manager ?? null,
    type: declaration.type,
    name: dependency.name,
    constraint: declaration.operator.value || null,
    version: dependency.version,
    installed_version: installed ?? null,
    ...(surveyed && { major, minor, patch, target }),
    group: dependency.group ?? null,
    status,
    error: error?.message ?? null,
  };
}

export function reportJson({ entries, surveyed }: Report): ReportJson {
  const count = (test: (entry: Entry) => boolean): number => entries.filter(test).length;
  return {
    summary: {
      total_packages: entries.length,
      outdated_packages: count(({ status, choice }) => status === 'Outdated' || !!choice?.target),
      updated_packages: count(({ status }) => status === 'Updated'),
      failed_packages: count(({ status }) => status === 'Failed'),
    },
    packages: entries.map((entry) => entryJson(entry, surveyed)),
  };
}
