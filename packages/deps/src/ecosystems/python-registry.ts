// pip does every Python lookup, and reads only its own config. This hands it the indexes that a
// project names, so that a private package is not sought on the public one.
import os from 'node:os';
import path from 'node:path';
import { normalizePythonName } from '@vp/core/ecosystems';
import { entriesAt, itemsAt, type Node, nodeAt, textAt, textsAt, treeOf } from '@vp/core/formats';
import {
  folderOf,
  inFolder,
  nameOf,
  relative,
  resolveFrom,
  unique,
  variable,
} from '@vp/core/system';
import type { Declaration } from '../manifests/declaration';
import type { Manifest } from '../manifests/find';
import type { Site } from '../manifests/site';
import { expandEnv } from '../shell/environment';
import type { Registry } from './model';
import { logicalLines } from './python-requirements';

interface Index {
  readonly name?: string;
  readonly url?: string;
  /** `main` takes the place of the public index. `explicit` serves only those who name it. */
  readonly role: 'main' | 'extra' | 'explicit';
}

/** pip's options, by the names of their variables. */
type Options = Readonly<Record<string, readonly string[]>>;

function tomlAt(site: Site, file: string): Node | undefined {
  const source = site.read(file);
  return source && treeOf(source, 'toml');
}

/** The manifest, then the root of its workspace. */
const pyprojectsOf = (site: Site, { file, project }: Manifest): (Node | undefined)[] =>
  unique([file, inFolder(project, 'pyproject.toml')]).map((name) => tomlAt(site, name));

/** What uv's `sources` and Poetry's table add to a PEP 508 entry. */
export function sourcesOf(site: Site, manifest: Manifest, name: string): Node[] {
  if (nameOf(manifest.file) !== 'pyproject.toml') return [];
  const trees = pyprojectsOf(site, manifest);
  const entries = [
    ...trees.flatMap((tree) => entriesAt(tree, 'tool', 'uv', 'sources')),
    ...entriesAt(trees[0], 'tool', 'poetry', 'dependencies'),
  ];
  const entry = entries.find(({ key }) => normalizePythonName(key) === normalizePythonName(name));
  return entry ? [entry.value, ...itemsAt(entry.value)] : [];
}

const indexAt = (node: Node, role: Index['role']): Index => ({
  name: textAt(node, 'name'),
  url: textAt(node, 'url'),
  role,
});

function uvIndexes(site: Site, manifest: Manifest): Index[] {
  const env = (name: string): string[] => variable(site.context, name)?.split(/\s+/) ?? [];
  const spelled = (role: Index['role']) => (text: string) => {
    const [, name, url] = /^(?:([\w.-]+)=)?(.*)/.exec(text) ?? [];
    return { name, url, role };
  };
  const userFolder =
    variable(site.context, 'XDG_CONFIG_HOME') ?? path.join(os.homedir(), '.config');
  const settings = [
    tomlAt(site, inFolder(manifest.project, 'uv.toml')),
    ...pyprojectsOf(site, manifest).map((tree) => nodeAt(tree, 'tool', 'uv')),
    tomlAt(site, relative(site.root, path.join(userFolder, 'uv', 'uv.toml'))),
  ];
  const roleOf = (node: Node): Index['role'] => {
    if (textAt(node, 'explicit') === 'true') return 'explicit';
    return textAt(node, 'default') === 'true' ? 'main' : 'extra';
  };
  return [
    ...[...env('UV_DEFAULT_INDEX'), ...env('UV_INDEX_URL')].map(spelled('main')),
    ...[...env('UV_INDEX'), ...env('UV_EXTRA_INDEX_URL')].map(spelled('extra')),
    ...settings.flatMap((table) => [
      ...itemsAt(table, 'index').map((node) => indexAt(node, roleOf(node))),
      ...[textAt(table, 'index-url') ?? []].flat().map(spelled('main')),
      ...textsAt(table, 'extra-index-url').map(spelled('extra')),
    ]),
  ];
}

function poetryIndexes(tree: Node | undefined): Index[] {
  return itemsAt(tree, 'tool', 'poetry', 'source').map((node) => {
    const priority = textAt(node, 'priority') ?? 'primary';
    if (priority === 'explicit') return indexAt(node, 'explicit');
    return indexAt(node, ['primary', 'default'].includes(priority) ? 'main' : 'extra');
  });
}

function indexesOf(site: Site, manifest: Manifest): Index[] {
  const tree = tomlAt(site, manifest.file);
  if (nameOf(manifest.file) !== 'pyproject.toml') {
    return itemsAt(tree, 'source').map((node, place) => indexAt(node, place ? 'explicit' : 'main'));
  }
  const poetry = poetryIndexes(tree);
  return poetry.length > 0 ? poetry : uvIndexes(site, manifest);
}

const PUBLIC = /^https:\/\/pypi\.(python\.)?org\//;

/** With the credentials that uv or Poetry would take from their variables. */
function urlOf(site: Site, { name = '', url }: Index): string[] {
  // pip's own config may name a mirror of the public index.
  if (url === undefined || PUBLIC.test(url)) return [];
  const id = name.toUpperCase().replace(/[^A-Z0-9]/g, '_');
  const secret = (part: string): string =>
    encodeURIComponent(
      variable(site.context, `UV_INDEX_${id}_${part}`) ??
        variable(site.context, `POETRY_HTTP_BASIC_${id}_${part}`) ??
        '',
    );
  const login = `${secret('USERNAME')}:${secret('PASSWORD')}`;
  return [login === ':' ? url : url.replace(/:\/\/(?:[^/]*@)?/, () => `://${login}@`)];
}

function tomlOptions(declaration: Declaration, manifest: Manifest, site: Site): Options {
  const indexes = indexesOf(site, manifest);
  const named = [declaration.node, ...sourcesOf(site, manifest, declaration.name)]
    .map((node) => textAt(node, 'index') ?? textAt(node, 'source'))
    .find((name) => name !== undefined);
  const chosen = named === undefined ? undefined : indexes.find(({ name }) => name === named);
  const main = chosen ?? indexes.find(({ role }) => role === 'main');
  const extra = indexes.filter((index) => !chosen && index !== main && index.role !== 'explicit');
  return {
    PIP_INDEX_URL: main ? urlOf(site, main) : [],
    PIP_EXTRA_INDEX_URL: extra.flatMap((index) => urlOf(site, index)),
  };
}

const OPTION = /^(--[a-z-]+|-[a-z])[\s=]*["']?([^\s"']*)/;

/** The option lines of a requirements file, and of those that it includes. */
function optionLines(site: Site, file: string, seen: Set<string>): (readonly string[])[] {
  if (seen.has(site.real(file))) return [];
  seen.add(site.real(file));
  return logicalLines(site.read(file)?.text ?? '').flatMap(({ value: line }) => {
    const [, flag = '', value = ''] = OPTION.exec(line) ?? [];
    const includes = /^(-r|-c|--requirement|--constraint)$/.test(flag) && /^[^:]+$/.test(value);
    return includes ? optionLines(site, resolveFrom(folderOf(file), value), seen) : [[flag, value]];
  });
}

function requirementsOptions({ file }: Manifest, site: Site): Options {
  const lines = optionLines(site, file, new Set());
  const given = (...flags: string[]): string[] =>
    lines.flatMap(([flag = '', value = '']) => (flags.includes(flag) ? value : []));
  return {
    PIP_INDEX_URL: given('-i', '--index-url').slice(-1),
    PIP_EXTRA_INDEX_URL: given('--extra-index-url'),
    PIP_FIND_LINKS: given('-f', '--find-links'),
    PIP_TRUSTED_HOST: given('--trusted-host'),
    PIP_NO_INDEX: given('--no-index').slice(-1).fill('1'),
  };
}

export function pythonRegistry(declaration: Declaration, manifest: Manifest, site: Site): Registry {
  const options: Options = {
    ...(manifest.format === 'toml' && tomlOptions(declaration, manifest, site)),
    ...(manifest.format === 'requirements' && requirementsOptions(manifest, site)),
  };
  const typed = Object.entries(options)
    .filter(([, values]) => values.length > 0)
    .map(([name, values]) => [name, values.join(' ')] as const);
  // pip and Pipenv both expand variables in a URL. The shell masks the credentials in any URL.
  return {
    variables: expandEnv(Object.fromEntries(typed), site.context.env).variables,
    secrets: [],
  };
}
