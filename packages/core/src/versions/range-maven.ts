import { compareVersions, parseVersion, type Version } from './version';

// Maven ignores case, which puts `SNAPSHOT` after `rc`.
const caseless = (version: Version): Version => ({
  ...version,
  prerelease: version.prerelease.toLowerCase(),
});

/** A bare version counts as exact; `[1.0,2.0)` and its kin are intervals. */
export function fitsMaven(range: string, version: Version): boolean {
  const orderTo = (text: string): number => {
    const bound = parseVersion(text.trim());
    return bound ? compareVersions(caseless(version), caseless(bound)) : NaN;
  };
  const intervals = [...range.matchAll(/([[(])([^,\])]*)(?:,([^\])]*))?([\])])/g)];
  if (intervals.length === 0) return orderTo(range) === 0;
  return intervals.some(([, open, low = '', high = low, close]) => {
    const above = low.trim() === '' || (open === '[' ? orderTo(low) >= 0 : orderTo(low) > 0);
    return (
      above && (high.trim() === '' || (close === ']' ? orderTo(high) <= 0 : orderTo(high) < 0))
    );
  });
}
