import { CONFIG_FILE, readSource, sourceOf } from '@vp/core/system';
import { withPlugin } from './nx-json';
import type { Generator } from './run';

const NX_JSON = 'nx.json';
const PLUGIN = 'vp/plugin';

export const initGenerator: Generator<object> = async ({ files, cwd }, _options, tree) => {
  const { readNxJson } = await import('@nx/devkit');
  // These may come from the file that nx.json extends.
  const plugins = readNxJson(tree)?.plugins ?? [];
  if (plugins.some((entry) => (typeof entry === 'string' ? entry : entry.plugin) === PLUGIN))
    return undefined;
  const before = readSource(files, cwd, NX_JSON, CONFIG_FILE);
  const source = before ?? sourceOf(NX_JSON, '{\n}\n', CONFIG_FILE);
  const after = { text: withPlugin(source, PLUGIN, plugins), encoding: source.encoding };
  return { root: cwd, edits: [{ file: NX_JSON, before, after }] };
};
