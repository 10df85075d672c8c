import { createRepo, type FileMap } from './support/repo';

const pkg = (name: string, version: string, more = {}) => ({
  [`packages/${name.replace('@acme/', '')}/package.json`]: JSON.stringify({
    name,
    version,
    ...more,
  }),
});
const workspace = (...parts: FileMap[]) =>
  createRepo(
    Object.assign({ 'package.json': '{"private": true, "workspaces": ["packages/*"]}' }, ...parts),
  );
const withoutComment = (config: string) => config.replace(/^#.*\n/, '');
const released = ({ changes }) => changes.map(({ tag }) => tag);

describe('vp import changesets', () => {
  test('keeps the old policy, and warns of each setting that it cannot keep', async () => {
    const repo = await workspace(
      pkg('@acme/a', '1.0.0'),
      pkg('@acme/ui-x', '1.0.0', { dependencies: { '@acme/a': '^1.0.0' } }),
      pkg('@acme/ui-y', '1.2.0'),
      pkg('site', '3.0.0'),
      pkg('app', '0.0.0', { private: true }),
      {
        '.changeset/README.md': 'About',
        '.changeset/config.json': JSON.stringify({
          $schema: 'x',
          changelog: '@changesets/cli/changelog',
          commit: false,
          fixed: [['@acme/ui-*']],
          linked: [['a', 'b']],
          ignore: ['site'],
          baseBranch: 'trunk',
          updateInternalDependencies: 'patch',
        }),
        '.changeset/owls.md':
          '\ufeff---\r\n"@acme/a": major\r\napp: Minor\r\n---\r\n\r\nDrop callbacks\r\n\r\n---\r\nMore\r\n',
        '.changeset/empty.md': '---\n---\n',
        '.changeset/site.md': '---\nsite: patch\n---\n\nLater\n',
      },
    );
    const before = repo.snapshot();
    expect((await repo.vp('import', 'changesets', '--dry-run')).stdout).toContain(
      'would write vp.yaml',
    );
    expect(repo.snapshot()).toEqual(before);

    const { stderr } = await repo.vp('import', 'changesets');

    expect(stderr.split('\n')).toEqual([
      'warning: .changeset/config.json: "changelog" has no equal in vp, and is not carried over',
      'warning: .changeset/config.json: "linked" has no equal in vp, and is not carried over',
      'warning: .changeset/site.md: left as it is, since site is not released',
      '',
    ]);
    expect(withoutComment(repo.read('vp.yaml'))).toBe(`infer: manifests
dependents: bump
base: trunk
tag: "{component}@{version}"
exclude: ["packages/site"]
fixed:
  - ["@acme/ui-x", "@acme/ui-y"]
components:
  app: {}
`);
    expect(Object.keys(repo.snapshot('.changeset'))).toEqual([
      '.changeset/README.md',
      '.changeset/config.json',
      '.changeset/site.md',
    ]);
    const release = await repo.json('apply', '--details');
    expect(released(release)).toEqual([
      '@acme/a@2.0.0',
      '@acme/ui-x@1.2.1',
      '@acme/ui-y@1.2.1',
      'app@0.1.0',
    ]);
    expect(release.changes[0].messages).toEqual(['Drop callbacks\n\n---\nMore']);
  });

  test('a single package is tagged v1.2.3', async () => {
    const repo = await createRepo({
      'package.json': '{"name": "solo", "version": "1.0.0"}',
      '.changeset/a.md': '---\nsolo: patch\n---\nFix\n',
    });
    await repo.vp('import', 'changesets');
    expect(released(await repo.json('apply'))).toEqual(['v1.0.1']);
  });

  test('what a prerelease has used waits for the promotion', async () => {
    const repo = await workspace(pkg('a', '2.0.0-next.1'), {
      '.changeset/pre.json': '{"mode": "pre", "tag": "next", "changesets": ["one"]}',
      '.changeset/one.md': '---\na: major\n---\nOne',
      '.changeset/pre/two.md': '---\na: patch\n---\nTwo',
      '.changeset/three.md': '---\na: patch\n---\nThree',
    });
    const { plans } = await repo.json('import', 'changesets');
    expect(plans.map(({ file, message }) => [message, file.startsWith('pre/')])).toEqual([
      ['One', true],
      ['Two', true],
      ['Three', false],
    ]);
    expect(released(await repo.json('apply', '--pre', 'next'))).toEqual(['a@2.0.0-next.2']);
  });

  test("an existing vp.yaml stays, and its names replace the packages'", async () => {
    const config =
      'components:\n  backend: { paths: packages/a, version: { file: packages/a/package.json } }\n';
    const repo = await workspace(pkg('@acme/a', '1.0.0'), {
      'vp.yaml': config,
      '.changeset/a.md': '---\n"@acme/a": minor\n---\n',
    });
    expect((await repo.json('import', 'changesets')).plans).toMatchObject([
      { releases: { backend: 'minor' } },
    ]);
    expect(repo.read('vp.yaml')).toBe(config);
  });

  test.each([
    ['---\naa: minor\n---\n', '.changeset/bad.md:2: unknown component "aa"'],
    ['---\n\na: huge\n---\n', '.changeset/bad.md:3: "huge" is not major, minor, patch or none'],
    ['---\na: [\n---\n', 'not valid YAML'],
    ['Just text\n', '.changeset/bad.md: it does not start with bumps'],
  ])('%j stops the whole import', async (text, message) => {
    const repo = await workspace(pkg('a', '1.0.0'), {
      '.changeset/bad.md': text,
      '.changeset/good.md': '---\na: patch\n---\n',
    });
    const before = repo.snapshot();
    expect(await repo.vp('import', 'changesets')).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(message),
    });
    expect(repo.snapshot()).toEqual(before);
  });
});

describe('vp import nx', () => {
  test('keeps groups, their tags and the patterns that need no plan', async () => {
    const repo = await workspace(
      pkg('api', '1.0.0', { nx: { tags: ['server'] } }),
      pkg('auth', '1.0.0', { nx: { tags: ['server'] } }),
      pkg('web', '0.3.0'),
      pkg('tools', '9.0.0'),
      {
        'nx.json': JSON.stringify({
          release: {
            versionPlans: { ignorePatternsForPlanCheck: ['*.md', '**/e2e/**'] },
            changelog: { workspaceChangelog: true },
            groups: {
              backend: { projects: ['tag:server'] },
              apps: {
                projects: ['packages/*', '!tag:server', '!tools'],
                projectsRelationship: 'independent',
              },
            },
          },
        }),
        '.nx/version-plans/1.md': '---\nbackend: feat\nweb: fix\n---\n\nAdd retries\n',
      },
    );
    const { stderr } = await repo.vp('import', 'nx');
    expect(stderr).toBe(
      'warning: nx.json: "release.changelog" has no equal in vp, and is not carried over\n',
    );
    expect(withoutComment(repo.read('vp.yaml'))).toBe(`infer: manifests
dependents: bump
tag: "backend-v{version}"
exclude: ["packages/tools"]
ignore: ["**/*.md", "**/e2e/**"]
fixed:
  - ["api", "auth"]
components:
  web: { tag: "{component}@{version}" }
`);
    expect(released(await repo.json('apply'))).toEqual([
      'backend-v1.1.0',
      'backend-v1.1.0',
      'web@0.3.1',
    ]);
  });

  test('the default group stands for all public packages', async () => {
    const repo = await workspace(
      pkg('a', '1.0.0'),
      pkg('b', '1.0.0'),
      pkg('site', '1.0.0', { private: true }),
      {
        'nx.json': '{"release": {"versionPlans": true}}',
        '.nx/version-plans/1.md': '---\n__default__: preminor\n---\n\nTry\n',
      },
    );
    const { stdout, stderr } = await repo.vp('import', 'nx', '--json');
    expect(JSON.parse(stdout).plans[0].releases).toEqual({ a: 'minor', b: 'minor' });
    expect(stderr).toContain('vp apply --pre');
  });
});
