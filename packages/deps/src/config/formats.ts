// The values of each `format` key: the general ones, then the readers of vp's own.
const GENERAL = ['json', 'yaml', 'toml', 'xml', 'raw'] as const;

export const MANIFEST_FORMATS = [...GENERAL, 'requirements', 'go-mod'] as const;

export const LOCK_FORMATS = [
  ...GENERAL,
  'npm-lock',
  'pnpm-lock',
  'yarn-lock',
  'composer-lock',
  'pipfile-lock',
  'uv-lock',
  'poetry-lock',
  'nuget-lock',
  'cargo-lock',
] as const;

export const LOOKUP_FORMATS = ['json', 'yaml', 'raw', 'cargo-index'] as const;

export type ManifestFormat = (typeof MANIFEST_FORMATS)[number];
export type LockFormat = (typeof LOCK_FORMATS)[number];
