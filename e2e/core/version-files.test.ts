import fs from 'node:fs';
import { plan } from '../support/files';
import { Repo } from '../support/repo';

/** By file: its location's other keys, and its text with VERSION for the version. */
const SAMPLES = {
  VERSION: [{}, '  release-VERSION\n'],
  'a.jsonc': [{ path: '"a.b".1' }, '// 1.9.0 é\n{ "a.b": ["1.9.0", "VERSION",], }\n'],
  'a.yaml': [
    { path: 'needs[name=db].version' },
    "---\nother: 1.9.0\n---\nx: &v 'VERSION' # é\nneeds:\n  - { name: db, version: *v }\n",
  ],
  'a.toml': [
    { path: 'tool.a.version' },
    "# é\nversion = '1.9.0'\n[tool]\na = { version = '''vVERSION''' }\n",
  ],
  'a.xml': [
    { path: 'a.b.@v' },
    '<!-- <b v="1.9.0"/> é -->\n<a>\n<b v=\'VERSION\'/><b v="1.9.0"/></a>\n',
  ],
  'a.py': [{ pattern: '^v = "(?P<version>.+)"$' }, 'v = "VERSION"\n# é 1.9.0\nv = "VERSION"\n'],
};

const crlf = (text) => text.replaceAll('\n', '\r\n');
const utf16 = (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le');
const WAYS = {
  plain: (text) => Buffer.from(text),
  'CRLF and a BOM': (text) => Buffer.from(`\ufeff${crlf(text)}`),
  'no final newline': (text) => Buffer.from(text.trimEnd()),
  'UTF-16 LE': utf16,
  'UTF-16 BE': (text) => utf16(text).swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

const configWith = (version, also = []) =>
  `${JSON.stringify({ components: { a: { paths: 'a', version, also } } }, null, 1)}\n`;

test.each(Object.keys(WAYS))('in files saved as %s, only the versions change', async (way) => {
  const save = WAYS[way];
  const filesAt = (version) =>
    Object.entries(SAMPLES).map(([file, [, text]]) => [
      file,
      save(text.replaceAll('VERSION', version)),
    ]);
  const [first, ...also] = Object.entries(SAMPLES).map(([file, [keys]]) => ({ file, ...keys }));
  const repo = new Repo({
    ...Object.fromEntries(filesAt('1.9.0')),
    'vp.yaml': save(configWith(first, also)),
    '.version-plans/a.yaml': save('releases:\n  a: minor\n'),
  });
  expect(await repo.vp('apply')).toMatchObject({ exitCode: 0, stderr: '' });
  for (const [file, bytes] of filesAt('1.10.0'))
    expect(fs.readFileSync(repo.path(file))).toEqual(bytes);
});

test.each([
  ['MISSING', undefined, /MISSING: .*does not exist/],
  ['V', '', /V:1: .*empty/],
  ['V', '1.2.3.4', /V:1: "1.2.3.4" is not a version/],
  ['V', '<<<<<<< a\n1.0.0\n=======\n1.1.0\n>>>>>>> b\n', /V:1: .*conflict/],
  ['a.json', '{}', /a.json: there is no "version"/],
  ['a.json', '{\n"version": 1.2}', /a.json:2: .*not a string/],
  ['a.json', '{"version": "1.0.0",\n"version": "1.0.0"}', /a.json:2: .*twice/],
  ['a.yaml', 'version: ${revision}', /a.yaml:1: "\$\{revision\}" is not a version/],
])('%s with %j stops the whole release', async (file, text, message) => {
  const repo = new Repo({
    'vp.yaml': configWith({ file: 'GOOD' }, [{ file }]),
    GOOD: '1.0.0',
    ...(text === undefined ? {} : { [file]: text }),
    ...plan('a', { a: 'patch' }),
  });
  const before = repo.snapshot();
  const { exitCode, stderr } = await repo.vp('apply');
  expect([exitCode, repo.snapshot()]).toEqual([3, before]);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^error: .*\nhint: .*\n$/);
});

describe('limits', () => {
  const FILES = {
    'vp.yaml': configWith({ file: 'a.json' }),
    'a.json': '',
    ...plan('a', { a: 'patch' }),
  };
  const refusal = (exitCode, message) => ({ exitCode, stderr: expect.stringMatching(message) });

  test.each([
    ['vp.yaml', 10, 2],
    ['.version-plans/a.yaml', 1, 2],
    ['a.json', 100, 3],
  ])('%s may have %i MB', async (file, megabytes, exitCode) => {
    const repo = new Repo(FILES);
    fs.truncateSync(repo.path(file), megabytes * 2 ** 20 + 1);
    expect(await repo.vp('apply')).toMatchObject(refusal(exitCode, `${file}: .* ${megabytes} MB`));
  });

  const aliases = Array.from({ length: 40 }, (_, n) => `x-${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`);
  test.each([
    ['a.json', 'nesting', '['.repeat(100_000), 3, /200 levels/],
    ['vp.yaml', 'nesting', `x-deep: ${'['.repeat(300)}${']'.repeat(300)}`, 2, /200 levels/],
    ['vp.yaml', 'aliases', `x-0: &a0 text\n${aliases.join('')}`, 2, /alias.*10 MB/],
  ])('%s has a limit on %s', async (file, _, text, exitCode, message) => {
    const repo = new Repo({ ...FILES, [file]: text });
    expect(await repo.vp('apply')).toMatchObject(refusal(exitCode, message));
  });
});
