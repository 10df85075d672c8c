// Cargo has no command that lists a crate's versions, so curl fetches them from the index that
// Cargo's own config names.
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Node, textAt, treeOf } from '@vp/core/formats';
import { ancestors, quoted, relative, runtimeError, variable } from '@vp/core/system';
import type { Declaration } from '../manifests/declaration';
import type { Manifest } from '../manifests/find';
import type { Site } from '../manifests/site';
import type { Releases } from '../targets/releases';
import type { Registry } from './model';

// The token goes through a pipe, where the list of processes does not show it.
export const INDEX_LOOKUP = String.raw`printf 'Authorization:%s\n' "$VP_INDEX_TOKEN" |
  curl --silent --show-error --fail --location --globoff --header @- \
    "$VP_INDEX_FOLDER/$(printf %s {{package}} | tr A-Z a-z)"
`;

const DEFAULT = 'crates-io';
const DEFAULT_INDEX = 'sparse+https://index.crates.io/';

interface Setting {
  readonly value: string;
  /** What a relative path counts from. */
  readonly base: string;
}

type Settings = (...keys: string[]) => Setting | undefined;

/** Cargo's config for a folder: a variable, else the nearest file that has the key. */
function cargoSettings(site: Site, cwd: string): Settings {
  const home = variable(site.context, 'CARGO_HOME') ?? path.join(os.homedir(), '.cargo');
  const folders = [...ancestors(cwd).map((folder) => path.join(folder, '.cargo')), home];
  const files = [
    ...['credentials', 'credentials.toml'].map((name) => path.join(home, name)),
    ...folders.flatMap((folder) =>
      ['config', 'config.toml'].map((name) => path.join(folder, name)),
    ),
  ];
  const trees = files.flatMap((file) => {
    const source = site.read(relative(site.root, file));
    return source ? [{ tree: treeOf(source, 'toml'), base: path.dirname(path.dirname(file)) }] : [];
  });
  return (...keys) => {
    const name = ['cargo', ...keys].join('_').toUpperCase().replaceAll('-', '_');
    const settings = [
      { value: variable(site.context, name), base: cwd },
      ...trees.map(({ tree, base }) => ({ value: textAt(tree, ...keys), base })),
    ];
    return settings.find((setting): setting is Setting => setting.value !== undefined);
  };
}

/** The registry's name and index after each `replace-with`. A vendor folder has no index. */
function resolveSource(setting: Settings, wanted: string): { name: string; index?: string } {
  let found = { name: wanted, index: wanted === DEFAULT ? DEFAULT_INDEX : undefined };
  const seen = new Set<string>();
  for (let name: string | undefined = wanted; name !== undefined && !seen.has(name);) {
    seen.add(name);
    const folder = setting('source', name, 'local-registry');
    const index = folder
      ? `sparse+${pathToFileURL(path.resolve(folder.base, folder.value, 'index')).href}`
      : (setting('source', name, 'registry') ?? setting('registries', name, 'index'))?.value;
    if (index !== undefined) found = { name, index };
    name = setting('source', name, 'replace-with')?.value;
  }
  return found;
}

function folderInIndex(crate: string): string {
  if (crate.length < 3) return `${crate.length}`;
  return crate.length === 3 ? `3/${crate.charAt(0)}` : `${crate.slice(0, 2)}/${crate.slice(2, 4)}`;
}

export function cargoRegistry(declaration: Declaration, manifest: Manifest, site: Site): Registry {
  const refuse = (message: string, hint: string): Error =>
    runtimeError({ place: { file: manifest.file }, message, hint });
  if (!/^[\w-]+$/.test(declaration.name)) throw refuse('this is no name of a crate', 'fix it');
  const setting = cargoSettings(site, path.resolve(site.root, manifest.project));
  const { name, index } = resolveSource(setting, textAt(declaration.node, 'registry') ?? DEFAULT);
  if (!index?.startsWith('sparse+')) {
    const hint = `set registries.${name}.index to a "sparse+" URL, or give the rule other "outdated" commands`;
    throw refuse(`Cargo's config has no sparse index for the registry ${quoted(name)}`, hint);
  }
  const token = name === DEFAULT ? undefined : setting('registries', name, 'token')?.value;
  const [proxy, certificates] = [setting('http', 'proxy'), setting('http', 'cainfo')];
  const base = index.slice('sparse+'.length).replace(/\/$/, '');
  return {
    secrets: token === undefined ? [] : [token],
    variables: {
      VP_INDEX_FOLDER: `${base}/${folderInIndex(declaration.name.toLowerCase())}`,
      // curl sends no header that has no value.
      VP_INDEX_TOKEN: token === undefined ? '' : ` ${token}`,
      ...(proxy && { http_proxy: proxy.value, https_proxy: proxy.value }),
      ...(certificates && { CURL_CA_BUNDLE: path.resolve(certificates.base, certificates.value) }),
    },
  };
}

/** The file of one crate in an index has one JSON object for each version. */
export function readCargoIndex(lines: readonly Node[]): Releases {
  const entries = lines
    .filter((line) => textAt(line, 'yanked') !== 'true')
    .map(
      (line) => [textAt(line, 'vers') ?? '', Date.parse(textAt(line, 'pubtime') ?? '')] as const,
    );
  return {
    versions: entries.map(([version]) => version),
    dates: new Map(entries.filter(([, time]) => !Number.isNaN(time))),
  };
}
