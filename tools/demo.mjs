// Shows the main job on a small repository of several languages, in a temp folder.
import { spawnSync } from 'node:child_process';
import colours from 'picocolors';
import { createScratch, VP } from './scratch.mjs';

const FILES = {
  'vp.yaml': `infer: manifests
dependents: bump
tag: "{component}@{version}"
components:
  api:
    also: [{ file: chart/Chart.yaml, path: appVersion }]
  chart:
    depends_on: [api]
`,
  'api/Cargo.toml': '[package]\nname = "api"\nversion = "1.2.3"  # kept, like every other byte\n',
  'api/Cargo.lock': 'version = 4\n\n[[package]]\nname = "api"\nversion = "1.2.3"\n',
  'api/src/main.rs': 'fn main() {}\n',
  'chart/Chart.yaml': 'name: chart\nversion: 0.5.0\nappVersion: "1.2.3"\n',
  'sdk/pyproject.toml': '[project]\nname = "sdk"\nversion = "2.0.0"\n',
  'web/package.json': '{\n  "name": "web",\n  "version": "0.4.1"\n}\n',
};

const { cwd, env, git, write, commit } = createScratch(FILES);

function show(comment, words, expected = 0) {
  const typed = words.map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' ');
  console.log(`\n${colours.dim(`# ${comment}`)}\n${colours.bold(`$ ${typed}`)}`);
  const [program, ...args] = words[0] === 'vp' ? [process.execPath, VP, ...words.slice(1)] : words;
  const { status } = spawnSync(program, args, { cwd, env, stdio: 'inherit' });
  if (status !== expected) throw new Error(`"${typed}" exited ${status}, not ${expected}`);
}

commit('Start');
show('A crate, a Helm chart, a Python project and an npm package.', ['vp', 'status', '--all']);

git(['switch', '--quiet', '--create', 'retries']);
write({ 'api/src/retry.rs': '// Retry.\n', 'sdk/retry.py': '# Retry.\n' });
show('A branch changes two of them, so the gate fails.', ['vp', 'check'], 1);
const add = ['vp', 'add', 'api=minor', 'sdk=patch', '-m', 'Add retries'];
show('A plan says what the change is worth.', add);
show('Now the gate passes.', ['vp', 'check']);
commit('Add retries');

show('The release. The chart follows the service that it deploys.', ['vp', 'apply']);
show('Only the versions have changed.', ['git', 'diff', '--unified=0', '--diff-filter=M']);
