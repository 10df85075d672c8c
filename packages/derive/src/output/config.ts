import { compareText } from '@vp/core/system';
import type { Settings } from '../config/settings';
import { versionText } from '../version';
import { inOrder } from './order';

const byKey = (value: object): object =>
  Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b)));

/** What `--show-config` prints. Read as a config, it gives the same settings again. */
export function settingsJson({ branches, ...settings }: Settings): object {
  const next = settings['next-version'];
  const globals = {
    ...settings,
    'base-version': versionText(settings['base-version']),
    'next-version': next && versionText(next),
    ignore: { 'commits-before': null, ...settings.ignore },
    'merge-message-formats': inOrder(settings['merge-message-formats']),
  };
  return {
    ...byKey(globals),
    branches: inOrder([...branches].map(([key, type]) => [key, byKey(type)])),
  };
}
