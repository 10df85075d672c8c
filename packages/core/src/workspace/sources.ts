import { cached, type Files, linkResolver, readSource, type Source } from '@vp/core/system';

/** A workspace's files, each read once, by whatever path or symlink it is reached. */
export interface Sources {
  /** The one name of a file, which its source bears. */
  readonly real: (file: string) => string;
  readonly read: (file: string) => Source | undefined;
}

export function openSources(files: Files, root: string): Sources {
  const real = linkResolver(files, root);
  const sources = new Map<string, Source | undefined>();
  const read = (file: string): Source | undefined => {
    const name = real(file);
    return cached(sources, name, () => readSource(files, root, name));
  };
  return { real, read };
}
