import { memoryRepo } from '@vp/core/operations/testing/memory';

const pendingIn = async (plans) => {
  const files = Object.entries(plans).map(([name, text]) => [`.version-plans/${name}`, text]);
  const repo = memoryRepo({
    'vp.yaml': 'infer: manifests\n',
    'api/VERSION': '1.0.0',
    ...Object.fromEntries(files),
  });
  return (await repo.status()).pending;
};

test('a plan is a YAML file directly in the folder, or in pre/, that is not hidden', async () => {
  const plans = ['B.yaml', 'a.yml', 'pre/c.yaml'].map((name) => [name, 'releases: { api: none }']);
  const others = ['.d.yaml', 'README.md', 'e.yaml.orig', 'old/f.yaml'].map((name) => [name, '{']);
  const pending = await pendingIn(Object.fromEntries([...plans, ...others]));
  expect(pending.map(({ file }) => file)).toEqual(['B.yaml', 'a.yml', 'pre/c.yaml']);
});

test.each([
  ['\ufeff---\r\n# why\r\nreleases:\r\n  "api": MINOR\r\n...\r\n', undefined],
  ['author: me\nreleases: {api: minor}\nmessage:', undefined],
  ['message: 1.10\nreleases: {api: minor}', '1.10'],
  ['all: &all {api: minor}\nreleases: {<<: *all}\nmessage: >-\n  two\n  lines\n', 'two lines'],
])('%j plans a minor, with the message %j', async (text, message) => {
  expect(await pendingIn({ 'a.yaml': text })).toEqual([
    { file: 'a.yaml', releases: { api: 'minor' }, message },
  ]);
});

test.each([
  ['', /a.yaml: the plan has no releases/],
  ['releases: {}', /a.yaml:1: the plan has no releases/],
  ['releases:\n  - api: minor', /a.yaml:2: the plan has no releases/],
  ['\nrelease:\n  api: minor', /a.yaml:2: .*did you mean "releases"/],
  ['releases:\n  api: minr', /a.yaml:2: .*"minr".*did you mean "minor"/],
  ['releases:\n  api:', /a.yaml:2: api: "" is not/],
  ['releases:\n  apj: minor', /a.yaml:2: unknown component "apj".*did you mean "api"/],
  ['releases:\n  api: minor\n  api: patch', /a.yaml:3: .*twice/],
  ['releases:\n\tapi: minor', /a.yaml:2: .*tab/i],
  [
    'releases:\n<<<<<<< HEAD\n  api: minor\n=======\n  api: patch\n>>>>>>> b',
    /a.yaml:2: .*conflict/,
  ],
  ['releases: {api: minor}\n---\nreleases: {api: major}', /a.yaml:3: .*more than one/],
])('%j is refused', async (text, message) => {
  await expect(pendingIn({ 'a.yaml': text })).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(message),
  });
});

test('all bad plans are reported together', async () => {
  const error = await pendingIn({
    'a.yaml': '{',
    'b.yaml': 'releases: {x: patch, y: patch}',
  }).catch((reason) => reason);
  expect(error.problems.map(({ place }) => place.file.slice(-6))).toEqual([
    'a.yaml',
    'b.yaml',
    'b.yaml',
  ]);
});
