import { runtimeError, type Source } from '@vp/core/system';
import type { ManifestFormat } from '../config/formats';
import { readGoMod } from '../ecosystems/go';
import { readRequirements } from '../ecosystems/python-requirements';
import type { Declaration, ManifestReader } from './declaration';
import type { Manifest } from './find';
import { describe } from './project';
import { readRaw } from './raw';
import type { Site } from './site';
import { readTree } from './tree';
import { readXml } from './xml';

const READERS: Readonly<Record<ManifestFormat, ManifestReader>> = {
  json: readTree('json'),
  yaml: readTree('yaml'),
  toml: readTree('toml'),
  xml: readXml,
  raw: readRaw,
  requirements: readRequirements,
  'go-mod': readGoMod,
};

export interface Contents {
  readonly source: Source;
  /** The package that the manifest defines. */
  readonly name?: string;
  /** In the file's order. */
  readonly declarations: readonly Declaration[];
}

export function readManifest(site: Site, manifest: Manifest): Contents {
  const { file, format, rule, ecosystem } = manifest;
  const source = site.read(file);
  if (!source) throw runtimeError({ place: { file }, message: 'the file is gone' });
  const declarations = READERS[format](source, rule)
    .map((found) => ecosystem.refine?.(found, manifest, site) ?? found)
    // In a command an empty name would be no word, and the next one would take its place.
    .filter(({ name }) => name.trim() !== '')
    .sort((a, b) => a.version.start - b.version.start);
  const name = ecosystem.defines?.(source) ?? describe(site, file)?.name;
  return { source, name, declarations };
}
