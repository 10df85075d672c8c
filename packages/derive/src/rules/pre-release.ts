import { groupIn } from '../config/patterns';
import type { BranchType } from '../config/settings';
import { toPrerelease } from '@vp/core/versions';
import { escapeName, inSameSeries, type Version } from '../version';
import type { Candidate } from './candidates';
import type { VersionTag } from './tags';
import type { View } from './view';

const FOLDER = /^(features?|hotfix(es)?|bugfix(es)?|releases?|support|pull|pull-requests|pr)\//;
const NUMBER_WIDTH = 4;

/** The pre-release label of a branch; empty if it has none. */
export function labelOf(type: BranchType, branch: string): string {
  if (type['is-mainline']) return '';
  const label = type.tag.replace(
    /\{BranchName\}|useBranchName/g,
    escapeName(branch.replace(FOLDER, '')),
  );
  const number = label && groupIn(type['tag-number-pattern'], branch, 'number');
  return toPrerelease(number ? label + number.padStart(NUMBER_WIDTH, '0') : label);
}

export interface Counted {
  readonly winner: Candidate;
  readonly count: number;
  /** Every version tag, reachable or not. */
  readonly tags: readonly VersionTag[];
}

function highestNumber(series: Version, tags: readonly VersionTag[]): bigint {
  return tags
    .filter(({ version }) => inSameSeries(version, series))
    .reduce((most, { version: { number = 0n } }) => (number > most ? number : most), 0n);
}

export function withPreRelease(
  { settings, type, name }: View,
  version: Version,
  { winner, count, tags }: Counted,
): Version {
  const fallbackLabel = version.label || toPrerelease(settings['continuous-delivery-fallback-tag']);
  const label = labelOf(type, name) || (type.mode === 'ContinuousDeployment' ? fallbackLabel : '');
  if (label === '') return version;
  const series = { ...version, label };
  if (type.mode === 'ContinuousDelivery')
    return { ...series, number: highestNumber(series, tags) + 1n };
  const tagged = winner.isTag && inSameSeries(winner.version, series) ? winner.version.number : 0n;
  return {
    ...series,
    number: (tagged ?? 0n) + BigInt(type.mode === 'Mainline' ? Math.max(count, 1) : count),
  };
}
