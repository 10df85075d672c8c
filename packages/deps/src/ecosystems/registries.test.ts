import { outdated } from '../operations/outdated';
import { createProject, testOnPosix } from '../testing/project';

/** The variables that a lookup is given, which here only prints them. */
async function variablesOf(rule: string, format: string, files, env = {}) {
  const commands = `env | grep -E '^(PIP_|VP_INDEX_F)' | sort >seen # {{package}}`;
  const config = `extends: [default]\nrules: { ${rule}: { outdated: { format: ${format}, commands: "${commands}" } } }`;
  const { context, read, root } = createProject({ ...files, '.goupdate.yml': config });
  await outdated({ ...context, env: { ...context.env, ...env } }, {});
  return read('seen').trim().replaceAll(root, '');
}

const PROJECT = '[project]\ndependencies = ["a==1"]\n';
const uvIndex = (name, more = '') =>
  `[[tool.uv.index]]\nname = "${name}"\nurl = "http://${name}"\n${more}\n`;
const source = (table, name, more = '') =>
  `[[${table}]]\nname = "${name}"\nurl = "http://${name}"\n${more}\n`;

testOnPosix.each([
  [
    'requirements',
    { 'requirements.txt': 'a==1\n--no-index\n-f wheels\n-r requirements.txt' },
    'PIP_FIND_LINKS=wheels\nPIP_NO_INDEX=1',
  ],
  [
    'requirements',
    { 'requirements.txt': '-ihttp://x\n--extra-index-url=http://y\na==1' },
    'PIP_EXTRA_INDEX_URL=http://y\nPIP_INDEX_URL=http://x',
  ],
  [
    'pipfile',
    { Pipfile: '[[source]]\nurl = "https://pypi.org/simple"\n[packages]\na = "==1"' },
    '',
  ],
  [
    'pipfile',
    {
      Pipfile: `${source('source', 'x')}${source('source', 'y')}[packages]\na = { version = "==1", index = "y" }`,
    },
    'PIP_INDEX_URL=http://y',
  ],
  [
    'pyproject',
    { 'pyproject.toml': PROJECT + uvIndex('x') + uvIndex('y', 'explicit = true') },
    'PIP_EXTRA_INDEX_URL=http://x',
  ],
  [
    'pyproject',
    {
      'pyproject.toml': `${PROJECT}${uvIndex('x')}${uvIndex('y', 'explicit = true')}[tool.uv.sources]\nA.index = "y"`,
    },
    'PIP_INDEX_URL=http://y',
  ],
  [
    'pyproject',
    { 'pyproject.toml': PROJECT, 'uv.toml': 'index-url = "http://x?a=b"' },
    'PIP_INDEX_URL=http://x?a=b',
  ],
  [
    'pyproject',
    { 'pyproject.toml': PROJECT + source('tool.poetry.source', 'x', 'priority = "supplemental"') },
    'PIP_EXTRA_INDEX_URL=http://x',
  ],
])("pip is given the project's indexes: %s %#", async (rule, files, variables) => {
  expect(await variablesOf(rule, 'raw', files)).toBe(variables);
});

const replaced = (key) => `[source.crates-io]\nreplace-with = "x"\n[source.x]\n${key}`;

testOnPosix.each([
  ['a', '', 'https://index.crates.io/1'],
  ['Serde', replaced('directory = "vendor"'), 'https://index.crates.io/se/rd'],
  ['log', replaced('local-registry = "crates"'), 'file:///crates/index/3/l'],
  [
    'ab',
    `${replaced('replace-with = "y"')}\n[registries.y]\nindex = "sparse+http://y/"`,
    'http://y/2',
  ],
])('the crate %s under the config %j is sought in %s', async (name, config, folder) => {
  const files = { 'Cargo.toml': `[dependencies]\n${name} = "1"`, '.cargo/config.toml': config };
  expect(await variablesOf('cargo', 'cargo-index', files)).toBe(`VP_INDEX_FOLDER=${folder}`);
});
