import { type Context, throwAll } from '@vp/core/system';
import { type ConfigOptions, loadDepsConfig } from '../config/load';
import type { Filters } from '../dependencies/filters';
import { takeInventory } from '../dependencies/inventory';
import { type ShellOptions, withShell } from '../shell/shell';
import { errorsOf, type Report } from './report';

export type ListOptions = ConfigOptions & Filters & ShellOptions;

export async function list(context: Context, options: ListOptions): Promise<Report> {
  const config = loadDepsConfig(context, options);
  const { entries, errors } = await withShell(context, options, (shell) =>
    takeInventory(context, config, shell, options),
  );
  throwAll([...errors, ...errorsOf(entries)]);
  return { entries, surveyed: false, errors: [] };
}
