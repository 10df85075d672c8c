import { type Context, VpError } from '@vp/core/system';
import { type ConfigOptions, loadDepsConfig } from '../config/load';
import { failuresOf, scanManifests } from '../dependencies/inventory';
import { openSite } from '../manifests/site';

export interface FileJson {
  file: string;
  rule: string;
  pm: string | null;
  format: string;
  status: 'valid' | 'invalid';
  error: string | null;
}

export interface ScanReport {
  readonly files: readonly FileJson[];
  readonly errors: readonly VpError[];
}

export async function scan(context: Context, options: ConfigOptions): Promise<ScanReport> {
  const config = loadDepsConfig(context, options);
  const scanned = await scanManifests(openSite(context, config.root), config);
  const files = scanned.map(
    ({ manifest: { file, ruleName, rule, format }, contents }): FileJson => {
      const error = contents instanceof VpError ? contents.message : null;
      const status = error === null ? 'valid' : 'invalid';
      return { file, rule: ruleName, pm: rule.manager ?? null, format, status, error };
    },
  );
  return { files, errors: failuresOf(scanned) };
}
