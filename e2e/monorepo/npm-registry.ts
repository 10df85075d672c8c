import { createHash } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import { json } from '../support/files';
import { createRepo } from '../support/repo';

async function publish(manifest) {
  const repo = await createRepo({ 'package.json': json(manifest) });
  await repo.git('archive', '--prefix=package/', '--output=package.tgz', 'HEAD');
  return { manifest, tarball: fs.readFileSync(repo.path('package.tgz')) };
}

/** Serves these packages on this machine while the test file runs. */
export function serveRegistry(manifests: object[]) {
  const registry = { url: '' };
  let published = [];
  const server = http.createServer((request, response) => {
    const [name, version] = decodeURIComponent(request.url).slice(1).split('/-/');
    const own = published.filter(({ manifest }) => manifest.name === name);
    if (own.length === 0) return response.writeHead(404).end('{}');
    const fileOf = (manifest) => `${manifest.name}-${manifest.version}.tgz`;
    if (version) return response.end(own.find((one) => fileOf(one.manifest) === version).tarball);
    const versions = own.map(({ manifest, tarball }) => {
      const dist = {
        tarball: `${registry.url}/${name}/-/${fileOf(manifest)}`,
        integrity: `sha512-${createHash('sha512').update(tarball).digest('base64')}`,
      };
      return [manifest.version, { ...manifest, dist }];
    });
    response.setHeader('content-type', 'application/json').end(
      json({
        name,
        'dist-tags': { latest: versions.at(-1)[0] },
        versions: Object.fromEntries(versions),
        time: Object.fromEntries(versions.map(([number]) => [number, '2020-01-01T00:00:00Z'])),
      }),
    );
  });
  beforeAll(async () => {
    published = await Promise.all(manifests.map(publish));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    registry.url = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });
  return registry;
}
