import { parseVersion, versionInTag } from '@vp/core/versions';
import { entirely, matches } from '../config/patterns';
import type { Ref } from '../history/refs';
import { compare, fromFileVersion, readVersion, type Version } from '../version';

export interface VersionTag extends Ref {
  readonly version: Version;
}

/** The version in a tag's name; `undefined` if it is no version tag. */
export type TagReader = (name: string) => Version | undefined;

/** What may follow the prefix in a text, longest first: a prefix such as `\w*` must leave `v10.1` its 10. */
function afterPrefix(prefix: string, text: string): string[] {
  const starts = [...text.matchAll(/\d/g)].map(({ index }) => index);
  const fitting = starts.filter((start) => matches(entirely(prefix), text.slice(0, start)));
  return fitting.map((start) => text.slice(start));
}

export function byPrefix(prefix: string): TagReader {
  return (name) =>
    afterPrefix(prefix, name)
      .map(readVersion)
      .find((version) => version !== undefined);
}

/** `prefix` is that of the version file, such as `v`; a tag may have it or not. */
export function byTemplate(template: string, component: string, prefix: string): TagReader {
  // Every component meets every tag, and this turns most of them away cheaply.
  const start = template.replace(/\{version\}.*/s, '').replaceAll('{component}', () => component);
  return (name) => {
    const typed = name.startsWith(start) ? versionInTag(template, component, name) : undefined;
    if (typed === undefined) return undefined;
    const bare = typed.startsWith(prefix) ? typed.slice(prefix.length) : typed;
    return readVersion(bare) ?? inPythonSpelling(bare);
  };
}

/** `vp apply` names the tag of a Python component as its file spells it: `1.2.3rc1`. */
function inPythonSpelling(text: string): Version | undefined {
  const version = parseVersion(text);
  return version?.prefix === '' ? fromFileVersion(version) : undefined;
}

export function versionTags(tags: readonly Ref[], read: TagReader): VersionTag[] {
  const found: VersionTag[] = [];
  for (const tag of tags) {
    const version = read(tag.name);
    if (version) found.push({ ...tag, version });
  }
  return found;
}

export function highestTagOn(tags: readonly VersionTag[], hash: string): VersionTag | undefined {
  const own = tags.filter((tag) => tag.hash === hash);
  return own.sort((a, b) => compare(b.version, a.version))[0];
}

/** The version in a branch's name: 1.3.0 in `release-1.3`, and none in `release/1.3.0-rc`. */
export function versionInName(name: string, prefix: string): Version | undefined {
  const numbers = name
    .split('/')
    .flatMap((part) => [part, part.slice(part.indexOf('-') + 1)])
    .flatMap((text) => [text, ...afterPrefix(prefix, text)])
    .find((text) => /^\d+(\.\d+){0,2}$/.test(text));
  return numbers === undefined ? undefined : readVersion(numbers);
}
