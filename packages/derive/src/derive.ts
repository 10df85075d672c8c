import type { Config } from '@vp/core/config';
import { openRepository, type Repository } from '@vp/core/git';
import { type Context, once, realFolder, usageError } from '@vp/core/system';
import {
  checkTarget,
  type Checkout,
  loadCheckout,
  loadHistory,
  nameBranch,
  shallowError,
  type Target,
} from './checkout';
import { findSettings, findVpYaml, type LoadedSettings, loadNamedSettings } from './config/load';
import type { Settings } from './config/settings';
import { countUncommitted, loadClone } from './history/load';
import { variablesOf } from './output/variables';
import type { DeriveReport } from './report';
import { requireType } from './rules/branch-type';
import { viewOf } from './rules/view';
import { type Scope, wholeRepository } from './scope';

export interface ConfigOptions {
  /** Any folder of the repository. */
  readonly path?: string;
  readonly config?: string;
}

export interface DeriveOptions extends ConfigOptions, Target {
  readonly component?: string;
  readonly all?: boolean;
  readonly allowShallow?: boolean;
}

interface Setup extends LoadedSettings {
  /** The context, moved to the folder of `--path`. */
  readonly context: Context;
  readonly repository: Repository;
  readonly vpYaml: () => Config | undefined;
}

const movedTo = (context: Context, folder: string): Context => ({
  ...context,
  cwd: realFolder(folder, context.cwd),
});

function setUp(start: Context, options: ConfigOptions): Setup {
  const context = options.path === undefined ? start : movedTo(start, options.path);
  const repository = openRepository(context, context.cwd);
  const vpYaml = once(() => findVpYaml(context));
  const loaded =
    options.config === undefined
      ? findSettings(context, repository.top, vpYaml())
      : loadNamedSettings(start, options.config);
  return { ...loaded, context, repository, vpYaml };
}

/** The merged config, for `--show-config`. */
export async function deriveSettings(context: Context, options: ConfigOptions): Promise<Settings> {
  const { repository, settings } = setUp(context, options);
  // Outside a repository this fails, where the defaults would pass for the user's config.
  await loadClone(repository);
  return settings;
}

async function loadScope(
  setup: Setup,
  checkout: Checkout,
  { component, all }: DeriveOptions,
): Promise<Scope> {
  if (component === undefined && !all) return wholeRepository(setup.settings, checkout);
  const { loadComponents } = await import('./components');
  return loadComponents(setup.context, setup.vpYaml(), setup.settings, checkout, component);
}

async function deriveScope(setup: Setup, checkout: Checkout, options: DeriveOptions) {
  const { context, settings, file } = setup;
  const scope = await loadScope(setup, checkout, options);
  if (scope.needsHistory && checkout.shallow && !options.allowShallow) throw shallowError();
  const history = once(() => loadHistory(checkout, scope.tags));
  const named = await nameBranch(context, settings, checkout, options, history);
  const branch = { ...named, ...requireType(settings, named.name, file) };
  const versions = await scope.derive(async () =>
    viewOf(
      { ...(await history()), settings, name: branch.name, type: branch.type },
      checkout.refs.branches,
    ),
  );
  return { branch, versions };
}

/** The version of a commit: of the repository, of one component, or of each. It only reads. */
export async function derive(context: Context, options: DeriveOptions): Promise<DeriveReport> {
  if (options.all && options.component !== undefined) {
    throw usageError({
      message: '--all does not go with --component',
      hint: 'leave out one of them',
    });
  }
  checkTarget(options);
  const setup = setUp(context, options);
  const checkout = await loadCheckout(setup.repository, options);
  const [{ branch, versions }, uncommitted] = await Promise.all([
    deriveScope(setup, checkout, options),
    checkout.hasWorkTree ? countUncommitted(setup.repository) : 0,
  ]);
  const build = {
    settings: setup.settings,
    type: branch.type,
    branch: branch.name,
    commit: checkout.commit,
    uncommitted,
  };
  const results = versions.map((each) => ({
    ...each,
    variables: variablesOf(build, each.derivation),
  }));
  return { configFile: setup.file, branch, results };
}
