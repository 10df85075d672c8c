import {
  cached,
  type Files,
  linkResolver,
  readIfNoLink,
  readSource,
  type Source,
} from '@vp/core/system';

/** A workspace's files, each read once, by whatever path or symlink it is reached. */
export interface Sources {
  /** The one name of a file, which its source bears. */
  readonly real: (file: string) => string;
  readonly read: (file: string) => Source | undefined;
}

export function openSources(files: Files, root: string): Sources {
  const follow = linkResolver(files, root);
  const names = new Map<string, string>();
  const sources = new Map<string, Source | undefined>();
  const real = (file: string): string =>
    sources.get(file)?.file ?? cached(names, file, () => follow(file));
  const readDirectly = (file: string): boolean => {
    const source = sources.get(file) ?? readIfNoLink(files, root, file);
    if (source) sources.set(file, source);
    return source !== undefined;
  };
  const read = (file: string): Source | undefined => {
    const name = sources.has(file) ? file : follow(file, readDirectly);
    return cached(sources, name, () => readSource(files, root, name));
  };
  return { real, read };
}
