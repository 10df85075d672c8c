// Gives each entry of an inventory its candidates and its target.
import { firstFew, quoted, unique, usageError, VpError } from '@vp/core/system';
import type { Settings } from '../config/schema';
import type { Dependency } from '../dependencies/dependency';
import type { Entry } from '../dependencies/entry';
import type { Inventory } from '../dependencies/inventory';
import type { Shell } from '../shell/shell';
import { chooseTarget, type Question } from './choose';
import { type LookupOptions, lookUp, type Wanted } from './lookup';
import { meaningOf } from './operators';
import { type Level, LEVELS } from './versioning';

/** The flags that steer the choice of targets, as typed. */
export interface TargetFlags extends Readonly<Partial<Record<Level, boolean>>> {
  readonly incremental?: boolean;
  readonly minAgeDays?: string;
  readonly concurrency?: string;
  readonly onProgress?: LookupOptions['onProgress'];
}

export interface Policy extends LookupOptions {
  readonly level?: Level;
  readonly incremental: boolean;
  readonly minAgeDays?: number;
  /** Whether a dependency's lock file will follow its manifest. */
  readonly relocks: (dependency: Dependency) => boolean;
}

const DEFAULT_CONCURRENCY = 8;
const DAY_MS = 24 * 60 * 60 * 1000;

function wholeNumber(flag: string, typed: string | undefined, minimum: number): number | undefined {
  if (typed === undefined) return undefined;
  if (/^\d{1,9}$/.test(typed) && Number(typed) >= minimum) return Number(typed);
  throw usageError({
    message: `--${flag} takes a whole number of ${minimum} or more, not ${quoted(typed)}`,
  });
}

export function policyOf(flags: TargetFlags): Policy {
  const [level, second] = LEVELS.filter((name) => flags[name]);
  if (level && second) {
    const hint = `--${level} alone also admits ${second} versions`;
    throw usageError({ message: `--${level} and --${second} do not go together`, hint });
  }
  return {
    level,
    incremental: flags.incremental ?? false,
    minAgeDays: wholeNumber('min-age-days', flags.minAgeDays, 0),
    concurrency: wholeNumber('concurrency', flags.concurrency, 1) ?? DEFAULT_CONCURRENCY,
    onProgress: flags.onProgress,
    relocks: ({ manifest }) => manifest.locks.length > 0 && !manifest.rule.self_pinning,
  };
}

function questionOf(
  { entry, lookup }: Wanted,
  settings: Settings,
  policy: Policy,
  now: Date,
): Question {
  const { dependency, installed } = entry;
  const { rule } = dependency.manifest;
  const { constraint, version } = dependency.override ?? {};
  const days = policy.minAgeDays ?? rule.min_age_days ?? settings.min_age_days ?? 0;
  return {
    operator: dependency.operator,
    declared: dependency.version,
    installed,
    override: {
      operator: constraint === undefined ? constraint : meaningOf(rule, constraint),
      version,
    },
    lookup,
    excluded: rule.exclude_versions ?? settings.exclude_versions ?? [],
    publishedBy: days > 0 ? now.getTime() - days * DAY_MS : undefined,
    level: policy.level,
    incremental: policy.incremental || dependency.incremental,
    locks: policy.relocks(dependency),
  };
}

function warningsAbout(entries: readonly Entry[]): string[] {
  const namesWhere = (flag: 'undated' | 'unlisted'): string =>
    firstFew(
      unique(
        entries.filter(({ choice }) => choice?.[flag]).map(({ dependency }) => dependency.name),
      ),
      5,
    );
  const [undated, unlisted] = [namesWhere('undated'), namesWhere('unlisted')];
  return [
    undated &&
      `min_age_days holds back versions of ${undated} that have no date; ` +
        'set min_age_days to 0 for their rule, or give its lookup an extraction.dates_key',
    unlisted &&
      `the current version of ${unlisted} is not in the list that the lookup printed, ` +
        'so no version counts as newer',
  ].filter((warning) => warning !== '');
}

/** The entries, with the statuses of `outdated`. */
export async function survey(
  { site, entries }: Pick<Inventory, 'site' | 'entries'>,
  shell: Shell,
  settings: Settings,
  policy: Policy,
): Promise<Entry[]> {
  const isOpen = ({ dependency, status }: Entry): boolean =>
    !dependency.standing && status !== 'Failed';
  const wanted = entries.flatMap((entry) => {
    const { lookup } = entry.dependency;
    return isOpen(entry) && lookup?.commands?.trim() ? { entry, lookup } : [];
  });
  const found = await lookUp(site, shell, wanted, policy);

  const surveyed = entries.map((entry): Entry => {
    if (!isOpen(entry)) return entry;
    const [releases, lookup] = [found.get(entry), entry.dependency.lookup];
    if (!releases || !lookup) return { ...entry, status: 'NotConfigured' };
    if (releases instanceof VpError) return { ...entry, status: 'Failed', error: releases };
    const choice = chooseTarget(
      questionOf({ entry, lookup }, settings, policy, site.context.now),
      releases,
    );
    return {
      ...entry,
      choice,
      status: LEVELS.some((level) => choice[level]) ? 'Outdated' : 'UpToDate',
    };
  });
  for (const warning of warningsAbout(surveyed)) site.context.warn(warning);
  return surveyed;
}
