// The ecosystems of which vp needs only a name and a version.
import {
  assertIntact,
  locate,
  type Location,
  textAt,
  type TreeFormat,
  treeOf,
} from '@vp/core/formats';
import { attempt, VpError } from '@vp/core/system';
import { declare, declareAt } from './manifest';
import type { Ecosystem } from './model';

const named = (manifests: RegExp, format: TreeFormat): Ecosystem => ({
  manifests,
  read: (source, file) => ({
    name: textAt(treeOf(source, format), 'name'),
    version: declareAt(source, file, format, 'version'),
  }),
});

const nameless = (manifests: RegExp, locationIn: (file: string) => Location): Ecosystem => ({
  manifests,
  read(source, file) {
    assertIntact(source);
    const spans = attempt(() => locate(source, locationIn(file)));
    return {
      version: spans instanceof VpError ? undefined : declare(source, spans[0], locationIn(file)),
    };
  },
});

export const composer: Ecosystem = {
  ...named(/^composer\.json$/, 'json'),
  // Its content hash covers the package's own version.
  locks: [{ name: 'composer.lock', command: 'composer update --lock' }],
};

export const deno = named(/^deno\.jsonc?$/, 'json');
export const pub = named(/^pubspec\.yaml$/, 'yaml');

const GRADLE_VERSION = String.raw`^[ \t]*version[ \t]*[=:][ \t]*(?<version>\S+)`;
export const gradle = nameless(/^gradle\.properties$/, (file) => ({
  file,
  format: 'regex',
  pattern: GRADLE_VERSION,
}));
export const versionFile = nameless(/^VERSION$/, (file) => ({ file, format: 'text' }));
