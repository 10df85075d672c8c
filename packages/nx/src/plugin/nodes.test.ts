import { memoryRepo } from '@vp/core/operations/testing/memory';
import { inferNodes } from './nodes';

const FILES = {
  'nx.json': '{}',
  'api/project.json': '{}',
  'api/VERSION': '1.0.0',
  'docs/project.json': '{}',
  'web/project.json': '{}',
  'web/Cargo.toml': '[package]\nname = "site"\nversion = "2.0.0"\n',
};

async function inferred(more = {}, options = {}) {
  const texts = { ...FILES, ...more };
  const { files, cwd } = memoryRepo(texts).context();
  const matches = Object.keys(texts).filter((file) => file.endsWith('.json'));
  const nodes = await inferNodes(cwd, matches, options, files);
  return Object.assign({}, ...nodes.map(([, { projects }]) => projects));
}

const listing = (components: string) => ({ 'vp.yaml': `infer: nx\ncomponents: { ${components} }` });

test.each([
  ['no vp.yaml', {}, ['api', 'web']],
  ['a dropped component', listing('web: false'), ['api']],
  ['a given version', listing('docs: { version: { file: docs/v } }'), ['api', 'docs', 'web']],
  ['paths beyond the project', listing('api: { paths: [api, proto] }'), ['web']],
  [
    'no inference',
    { 'vp.yaml': 'components: { x: { paths: docs/a, version: { file: v } } }' },
    ['docs'],
  ],
  ['a vp.yaml that does not parse', { 'vp.yaml': 'components: [' }, ['api', 'web']],
  ['an unknown name in vp.yaml', { 'vp.yaml': 'infer: nx\nfixed: [[nope]]' }, ['api', 'web']],
  ['a broken manifest', { 'web/Cargo.toml': '[package' }, ['api']],
  ['both broken', { 'vp.yaml': '\t[', 'web/Cargo.toml': '[package' }, ['api']],
])('the projects with targets, given %s', async (_case, files, roots) => {
  expect(Object.keys(await inferred(files))).toEqual([...roots, '.version-plans']);
});

test('targets can be renamed, are not cached, and only those of vp-workspace see all files', async () => {
  const projects = await inferred({}, { statusTargetName: 'pending' });
  const targets = (input: string) => ({
    'vp-check': { executor: 'vp:check', cache: false, inputs: [input] },
    pending: { executor: 'vp:status', cache: false, inputs: [input] },
    'vp-apply': { executor: 'vp:apply', cache: false, inputs: [input] },
  });
  expect(projects).toMatchObject({
    api: { targets: targets('{projectRoot}/**/*') },
    '.version-plans': { name: 'vp-workspace', targets: targets('{workspaceRoot}/**/*') },
  });
});
