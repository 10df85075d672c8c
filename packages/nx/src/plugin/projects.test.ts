import { memoryRepo } from '@vp/core/operations/testing/memory';
import { visibleProjects } from './projects';

function projectsIn(texts: Record<string, string>) {
  const { files, cwd } = memoryRepo(texts).context();
  return visibleProjects(files, cwd, Object.keys(texts));
}

const PACKAGES = { 'apps/a/package.json': '{}', 'packages/b/package.json': '{}' };

test.each([
  [{ 'package.json': '{}' }, []],
  [{ 'package.json': '{"workspaces": ["apps/*"]}' }, ['apps/a']],
  [{ 'package.json': '{"workspaces": ["./apps/a/"]}' }, ['apps/a']],
  [{ 'package.json': '{"workspaces": {"packages": ["*/*", "!apps/*"]}}' }, ['packages/b']],
  [{ 'package.json': '{"name": "root", "nx": {}}' }, ['.']],
  [{ 'package.json': '{}', 'pnpm-workspace.yaml': 'packages: [apps/**]' }, ['apps/a']],
  [{ 'package.json': '{}', 'pnpm-workspace.yaml': 'packages: [' }, []],
  [{ 'package.json': '{}', 'lerna.json': '{}' }, ['packages/b']],
  [{ 'apps/a/project.json': '{}', 'nx.json': '{}' }, ['apps/a']],
  [{ 'apps/c/project.json': '{"root": "elsewhere"}' }, ['elsewhere']],
])('with %j the projects are at %j', (files, roots) => {
  expect(projectsIn({ ...PACKAGES, ...files }).map(({ root }) => root)).toEqual(roots);
});

test.each([
  ['{"name": "a"}', '{"name": "c", "nx": {"name": "b"}}', 'a'],
  ['{}', '{"name": "c", "nx": {"name": "b"}}', 'b'],
  ['{}', '{"name": "@acme/c", "nx": null}', '@acme/c'],
  ['\uFEFF{\r\n  // Ours.\r\n  "name": "a",\r\n}', '{}', 'a'],
  ['null', '{"name": 1}', 'lib'],
  ['[', '', 'lib'],
])('project.json %j and package.json %j name it %j', (project, manifest, name) => {
  expect(projectsIn({ 'Lib/project.json': project, 'Lib/package.json': manifest })).toEqual([
    { name, root: 'Lib', file: 'Lib/project.json' },
  ]);
});
