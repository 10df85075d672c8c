import fs from 'node:fs';
import path from 'node:path';

function isInstalled(program: string) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const names = process.platform === 'win32' ? [`${program}.exe`, `${program}.cmd`] : [program];
  return folders.some((folder) => names.some((name) => fs.existsSync(path.join(folder, name))));
}

/** `test`, where these programs are installed. Elsewhere it skips, and says so. */
export function testWith(...programs: string[]) {
  const missing = programs.filter((program) => !isInstalled(program));
  return (name: string, body: () => Promise<void>) => {
    if (missing.length === 0 || process.env.VP_REQUIRE_TOOLS) return test(name, body);
    process.stderr.write(`skipped, for lack of ${missing.join(' and ')}: ${name}\n`);
    test.skip(name, body);
  };
}

/** For what needs symlinks, file modes, signals or a POSIX shell. */
export const testOnPosix = process.platform === 'win32' ? test.skip : test;
