// Shows the main job on a small repository of several languages, in a temp folder.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import colours from 'picocolors';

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

const vp = path.resolve(import.meta.dirname, '../dist/vp.js');
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'vp-demo-'));
// Neither the user's git settings nor a CI system's variables belong in the demo.
const inherited = Object.entries(process.env).filter(([name]) => !/^(GIT|NX_|CI_)/.test(name));
const env = {
  ...Object.fromEntries(inherited),
  GIT_CONFIG_GLOBAL: path.join(cwd, 'none'),
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_PAGER: 'cat',
};

function write(files) {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    fs.writeFileSync(path.join(cwd, file), text);
  }
}

function run([program, ...args], expected = 0) {
  const command = program === 'vp' ? [process.execPath, [vp, ...args]] : [program, args];
  const { status } = spawnSync(...command, { cwd, env, stdio: 'inherit' });
  if (status !== expected)
    throw new Error(`${program} ${args[0]} exited ${status}, not ${expected}`);
}

function show(comment, words, expected) {
  const typed = words.map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' ');
  console.log(`\n${colours.dim(`# ${comment}`)}\n${colours.bold(`$ ${typed}`)}`);
  run(words, expected);
}

function commit(message) {
  run(['git', 'add', '--all']);
  run([
    'git',
    '-c',
    'user.name=Demo',
    '-c',
    'user.email=demo@example.com',
    'commit',
    '-qm',
    message,
  ]);
}

try {
  write(FILES);
  run(['git', 'init', '--quiet', '--initial-branch=main']);
  commit('Start');
  show('A crate, a Helm chart, a Python project and an npm package.', ['vp', 'status', '--all']);

  run(['git', 'switch', '--quiet', '--create', 'retries']);
  write({ 'api/src/retry.rs': '// Retry.\n', 'sdk/retry.py': '# Retry.\n' });
  show('A branch changes two of them, so the gate fails.', ['vp', 'check'], 1);
  show('A plan says what the change is worth.', [
    'vp',
    'add',
    'api=minor',
    'sdk=patch',
    '-m',
    'Add retries',
  ]);
  show('Now the gate passes.', ['vp', 'check']);
  commit('Add retries');

  show('The release. The chart follows the service that it deploys.', ['vp', 'apply']);
  show('Only the versions have changed.', ['git', 'diff', '--unified=0', '--diff-filter=M']);
} finally {
  fs.rmSync(cwd, { recursive: true, force: true });
}
