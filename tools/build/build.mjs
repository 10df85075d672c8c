// Builds dist/. With --quick it leaves out the library's types, which take most of the time.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { bundle, bundleVendor, LAZY_PACKAGES, root } from './bundle.mjs';
import { licences } from './licences.mjs';

const dist = path.join(root, 'dist');
const write = (file, text) => fs.writeFileSync(path.join(dist, file), text);

fs.rmSync(dist, { recursive: true, force: true });
const inputs = await Promise.all([
  bundle(dist, 'packages/cli/src/vp.ts', 'vp.js', { banner: { js: '#!/usr/bin/env node' } }),
  bundle(dist, 'packages/core/src/library.ts', 'library.js'),
  ...LAZY_PACKAGES.map((name) => bundleVendor(dist, name)),
]);
fs.chmodSync(path.join(dist, 'vp.js'), 0o755);
write('THIRD-PARTY-LICENSES.txt', licences(inputs.flat()));
write(
  'vp.schema.json',
  execFileSync(process.execPath, [path.join(dist, 'vp.js'), 'config', 'schema']),
);

if (!process.argv.includes('--quick')) {
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const filePath = path.join(root, 'packages/core/src/library.ts');
  const output = { noBanner: true, exportReferencedTypes: false };
  const preferredConfigPath = path.join(root, 'tsconfig.json');
  write(
    'library.d.ts',
    generateDtsBundle([{ filePath, output }], { preferredConfigPath }).join(''),
  );
}
