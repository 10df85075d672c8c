// Runs the everyday commands, then saves the bytecode of all that they compiled. Compiling every
// function instead would triple the file, and the time to load it. A program of its own, since
// the commands print and set the exit code.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createScratch, VP } from '../scratch.mjs';
import { write } from './dist.mjs';

const COMMANDS = [
  'add web minor -m Retry',
  'add api patch',
  'check',
  'check --base main --head HEAD',
  'status',
  'status --json',
  'version api',
  'apply --json',
];

const scratch = createScratch({
  'vp.yaml':
    'infer: manifests\ntag: "v{version}"\ncomponents:\n  api:\n    paths:\n      - api/**\n    version: { file: api/VERSION }\n',
  'api/VERSION': '1.0.0\n',
  'web/package.json': '{ "name": "web", "version": "1.0.0" }\n',
});
scratch.commit('Start');
scratch.git(['switch', '--quiet', '--create', 'change']);
scratch.write({ 'web/index.js': '' });
scratch.commit('Change');
process.env = scratch.env;

const load = createRequire(VP);
const { BYTECODE_FILE, compileCli, startCli } = load(VP);
const script = compileCli();
for (const command of COMMANDS) {
  process.argv = [process.execPath, VP, '-C', scratch.cwd, ...command.split(' ')];
  process.exitCode = undefined;
  startCli(script);
  await once(process, 'beforeExit');
  if (process.exitCode !== 0) throw new Error(`"vp ${command}" exited ${process.exitCode}`);
}
write(path.basename(BYTECODE_FILE), script.createCachedData());
