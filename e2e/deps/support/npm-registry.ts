import { tarball } from './archives';
import { createSandbox, digest, type Sandbox } from './sandbox';

const DAY = 24 * 60 * 60 * 1000;

/** Adds to a package. Takes each version's age in days. The last one is `latest`. */
export function publish(box: Sandbox, name: string, ages: Record<string, number>) {
  const empty = { name, 'dist-tags': { latest: '' }, versions: {}, time: {} };
  const document = (box.routes.get(`/${name}`) as typeof empty) ?? empty;
  for (const [version, days] of Object.entries(ages)) {
    const manifest = { name, version, scripts: { postinstall: 'exit 1' } };
    const bytes = tarball({ 'package/package.json': JSON.stringify(manifest) });
    const file = `/${name}/-/${name.split('/').pop()}-${version}.tgz`;
    const integrity = `sha512-${digest('sha512', bytes, 'base64')}`;
    box.routes.set(file, bytes);
    const dist = { tarball: box.url + file, integrity, shasum: digest('sha1', bytes) };
    document.versions[version] = { ...manifest, dist };
    document.time[version] = new Date(Date.now() - days * DAY).toISOString();
    document['dist-tags'].latest = version;
  }
  box.routes.set(`/${name}`, document);
}

/** A sandbox whose server is the registry of npm, pnpm and Yarn. */
export async function createNpmSandbox() {
  const box = await createSandbox();
  box.home.write({
    '.npmrc': `registry=${box.url}/\naudit=false\nupdate-notifier=false\nfetch-retries=0\n`,
    '.yarnrc.yml': [
      `npmRegistryServer: ${box.url}`,
      'unsafeHttpWhitelist: [127.0.0.1]',
      'enableTelemetry: false',
    ].join('\n'),
  });
  box.env.npm_config_globalconfig = box.home.path('no-global-npmrc');
  return box;
}
