import { bareVersion, type Version } from './version';

/** Fills in `{version}` and `{component}`. A prefix that the template has is not doubled. */
export function fillTag(template: string, component: string, version: Version): string {
  const [first = '', ...rest] = template
    .split('{version}')
    .map((part) => part.split('{component}').join(component));
  const hasPrefix = template.split('{version}').map((part) => part.endsWith(version.prefix));
  const filled = rest.map(
    (part, index) => (hasPrefix[index] ? '' : version.prefix) + bareVersion(version) + part,
  );
  return first + filled.join('');
}

/** What stands for `{version}` in a tag that fits the template; `undefined` if it does not fit. */
export function versionInTag(template: string, component: string, tag: string): string | undefined {
  const parts = template
    .split('{version}')
    .map((part) => part.split('{component}').join(component));
  const [before = ''] = parts;
  const length = (tag.length - parts.join('').length) / (parts.length - 1);
  if (!Number.isInteger(length) || length <= 0) return undefined;
  const version = tag.slice(before.length, before.length + length);
  return parts.join(version) === tag ? version : undefined;
}
