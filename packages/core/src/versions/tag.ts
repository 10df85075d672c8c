import { bareVersion, type Version } from './version';

/** Fills in `{version}` and `{component}`. A prefix that the template has is not doubled. */
export function fillTag(template: string, component: string, version: Version): string {
  const { prefix } = version;
  return template.replace(/\{(?:version|component)\}/g, (field, at: number) => {
    if (field === '{component}') return component;
    return (template.endsWith(prefix, at) ? '' : prefix) + bareVersion(version);
  });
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
