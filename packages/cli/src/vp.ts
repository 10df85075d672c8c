// Starts main.ts from the bytecode that the build has saved, since compiling takes longer than
// most commands. Under another Node there is no such file, or V8 turns it down and compiles.
import fs from 'node:fs';
import vm from 'node:vm';

const CLI_FILE = `${__dirname}/cli.js`;

// V8 checks its own version, but not the patches that each release of Node adds to it.
export const BYTECODE_FILE = `${__dirname}/cli.${process.version}-${process.platform}-${process.arch}.bin`;

export const compileCli = (cachedData?: Buffer): vm.Script =>
  new vm.Script(fs.readFileSync(CLI_FILE, 'utf8'), { filename: CLI_FILE, cachedData });

/** The build wraps the CLI in a function. */
export function startCli(script: vm.Script): void {
  (script.runInThisContext() as (load: NodeJS.Require, file: string) => void)(require, CLI_FILE);
}

if (require.main === module)
  startCli(compileCli(fs.existsSync(BYTECODE_FILE) ? fs.readFileSync(BYTECODE_FILE) : undefined));
