// What users call: commands and flags, the keys of vp.yaml, Nx's options, and the library.
import fs from 'node:fs';
import path from 'node:path';
import { Repo, ROOT, VP } from '../support/repo';
import { expectGolden, withoutProse } from './golden';

const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');

test('the command tree', async () => {
  const tree = withoutProse(await new Repo().must(process.execPath, [VP, 'schema']));
  expect(tree.version).toBe(JSON.parse(read('package.json')).version);
  expectGolden('commands.json', { ...tree, version: 'VERSION' });
});

test('the keys of vp.yaml', async () => {
  const schema = await new Repo().must(process.execPath, [VP, 'config', 'schema']);
  expectGolden('config-schema.json', withoutProse(schema));
});

test.each(['executors', 'generators'])('the Nx %s', (kind) => {
  const collection = JSON.parse(read('package.json'))[kind];
  const schemas = Object.entries(JSON.parse(read(collection))[kind]).map(([name, { schema }]) => [
    name,
    withoutProse(read(path.join(path.dirname(collection), schema))),
  ]);
  expectGolden(`nx-${kind}.json`, Object.fromEntries(schemas));
});

test("the package's entry points", async () => {
  const { bin, exports } = JSON.parse(read('package.json'));
  const script = 'JSON.stringify(Object.keys(require(process.argv[1])).sort())';
  const names = await new Repo().must(process.execPath, ['--print', script, ROOT]);
  const entries = { bin: Object.keys(bin), paths: Object.keys(exports) };
  expectGolden('exports.json', { ...entries, library: JSON.parse(names) });
});

test("the library's types", () => {
  const types = read('dist/library.d.ts').replace(/^\s*\/\*\*[^]*?\*\/\r?\n/gm, '');
  expectGolden('library.d.ts.txt', types.replaceAll('\r\n', '\n'));
});
