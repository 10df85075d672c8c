import fs from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { dist, root, write } from './dist.mjs';

/** The packages that core loads on first need. Each gets its own file in dist/vendor. */
export const LAZY_PACKAGES = [
  ...fs
    .readFileSync(path.join(root, 'packages/core/src/system/libraries.ts'), 'utf8')
    .matchAll(/require\('([^:']+)'\)/g),
].map(([, name]) => name);

// Only the prompts need this one, and Node would still have to parse it on every run.
LAZY_PACKAGES.push('@clack/prompts');

const vendorFile = (name) => `vendor/${name.replace(/^@/, '').replace('/', '-')}.js`;

function useVendorFiles(outfile) {
  return {
    name: 'vendor',
    setup(build) {
      build.onResolve({ filter: new RegExp(`^(${LAZY_PACKAGES.join('|')})$`) }, (request) => {
        const file = path.posix.relative(path.posix.dirname(outfile), vendorFile(request.path));
        return { path: `./${file}`, external: true };
      });
    },
  };
}

// yargs needs these only to lay out its own help, which vp never shows, and they are slow to load.
const withoutYargsLayout = {
  name: 'yargs-layout',
  setup(build) {
    build.onResolve(
      { filter: /^(string-width|wrap-ansi|strip-ansi)$/ },
      ({ importer, path: name }) =>
        /[\\/](yargs|cliui)[\\/]/.test(importer) ? { path: name, namespace: 'layout' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'layout' }, ({ path: name }) => ({
      contents: `export default (text) => ${name === 'string-width' ? 'text.length' : 'text'};`,
    }));
  },
};

/** Bundles one CommonJS file into dist/, and returns the files that went into it. */
export async function bundle(entry, outfile, options = {}) {
  const { metafile, outputFiles } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: path.join(dist, outfile),
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20.19',
    // The UMD build of jsonc-parser cannot be bundled.
    mainFields: ['module', 'main'],
    // `import()` becomes `require`, so that Node never starts its slower ES module loader.
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'importMetaUrl' },
    inject: ['tools/build/import-meta-url.mjs'],
    alias: { '@nx/devkit': 'nx/src/devkit-exports' },
    external: ['nx', 'nx/*'],
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
    plugins: [useVendorFiles(outfile), withoutYargsLayout],
    ...options,
  });
  write(outfile, outputFiles[0].text);
  return Object.keys(metafile.inputs);
}

/** Bundles a package as `require` gives it. */
export function bundleVendor(name) {
  const stdin = { contents: `module.exports = require('${name}');`, resolveDir: root };
  return bundle(name, vendorFile(name), {
    entryPoints: [],
    stdin,
    plugins: [],
    minify: true,
  });
}
