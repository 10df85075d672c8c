// Which commits a check compares.
import { type Config, nxDefaultBase } from '@vp/core/config';
import { treeOf } from '@vp/core/formats';
import {
  type Changes,
  changesBetween,
  changesSince,
  isShallow,
  mergeBase,
  openRepository,
  type Repository,
  resolveCommits,
  SHALLOW_HINT,
} from '@vp/core/git';
import {
  CONFIG_FILE,
  type Context,
  quoted,
  readSource,
  runtimeError,
  usageError,
  variable,
  type VpError,
} from '@vp/core/system';

export interface RangeOptions {
  /** The ref that the change is to be merged into. */
  readonly base?: string;
  /** The ref of the change. Without it, the working tree. */
  readonly head?: string;
}

/** `base...head`, as hashes. */
export interface CommitRange {
  readonly repository: Repository;
  readonly base: string;
  readonly mergeBase: string;
  /** The commit that is checked out, if the head is the working tree. */
  readonly head: string;
  readonly isWorkingTree: boolean;
  readonly isCheckedOut: boolean;
  /** What the head has changed since the merge base. Git is already at work on it. */
  readonly changes: Promise<Changes>;
}

const USUAL_BASES = ['origin/HEAD', 'origin/main', 'origin/master', 'main', 'master'];

function baseInNxJson({ files }: Context, { root }: Config): string | undefined {
  const source = readSource(files, root, 'nx.json', CONFIG_FILE);
  return nxDefaultBase(source && treeOf(source, 'json'));
}

function namedBase(context: Context, config: () => Config): string | undefined {
  const target = variable(context, 'GITHUB_BASE_REF');
  return (
    variable(context, 'NX_BASE') ??
    (target && `origin/${target}`) ??
    variable(context, 'CI_MERGE_REQUEST_DIFF_BASE_SHA') ??
    (config().fields.base || baseInNxJson(context, config()) || undefined)
  );
}

async function historyError(
  repository: Repository,
  message: string,
  hint: string,
): Promise<VpError> {
  return runtimeError({ message, hint: (await isShallow(repository)) ? SHALLOW_HINT : hint });
}

/** It asks for the config only if nothing else names the base. */
export async function resolveRange(
  context: Context,
  root: string,
  config: () => Config,
  options: RangeOptions,
): Promise<CommitRange> {
  for (const flag of ['base', 'head'] as const) {
    if (options[flag]?.trim() === '')
      throw usageError({
        message: `--${flag} is empty`,
        hint: 'name a ref, or leave the flag out',
      });
  }
  const repository = openRepository(context, root);
  const headRef = options.head ?? variable(context, 'NX_HEAD');
  const baseRef = options.base ?? namedBase(context, config);
  const bases = baseRef === undefined ? USUAL_BASES : [baseRef, `origin/${baseRef}`];
  const [checkedOut, head, ...found] = await resolveCommits(repository, [
    'HEAD',
    headRef ?? 'HEAD',
    ...bases,
  ]);
  const base = found.find((commit) => commit !== undefined);
  const unknown = (ref: string): Promise<VpError> =>
    historyError(
      repository,
      `git knows no commit ${quoted(ref)}`,
      ref === 'HEAD' ? 'make a first commit' : 'check its name, or fetch it',
    );

  if (base === undefined && baseRef === undefined) {
    const hint = (await isShallow(repository))
      ? SHALLOW_HINT
      : 'pass --base REF, or set "base" in vp.yaml';
    throw usageError({
      message: `there is no base to compare with: none of ${USUAL_BASES.join(', ')} exists`,
      hint,
    });
  }
  if (base === undefined) throw await unknown(baseRef ?? '');
  if (head === undefined) throw await unknown(headRef ?? 'HEAD');
  const common = await mergeBase(repository, base, head);
  if (common === undefined) {
    const names = `${quoted(baseRef ?? bases[found.indexOf(base)] ?? '')} and ${quoted(headRef ?? 'HEAD')}`;
    throw await historyError(
      repository,
      `${names} have no merge base`,
      'name a base that the head has branched from',
    );
  }
  const isWorkingTree = headRef === undefined;
  const changes = isWorkingTree
    ? changesSince(repository, common)
    : changesBetween(repository, common, head);
  // A caller may fail for its own reasons before it looks at this.
  changes.catch(() => undefined);
  return {
    repository,
    base,
    mergeBase: common,
    head,
    isWorkingTree,
    isCheckedOut: head === checkedOut,
    changes,
  };
}
