// Which plans count in a check.
import { changesBetween, listCommitted, readCommitted } from '@vp/core/git';
import { isPlanFile, loadPlans, parsePlan, type Plan, readPlans } from '@vp/core/plans';
import { attempt, type Context, PLAN_FILE, sourceFromBytes, VpError } from '@vp/core/system';
import type { Workspace } from '@vp/core/workspace';
import type { CommitRange } from './range';

/** From the working tree, or from the head's commit if another is checked out. */
export async function plansAtHead(
  context: Context,
  workspace: Workspace,
  range: CommitRange,
): Promise<Plan[]> {
  if (range.isCheckedOut) return loadPlans(context, workspace);
  const { config } = workspace;
  const listed = await listCommitted(range.repository, range.head, config.plansDir);
  const files = listed.filter((file) => isPlanFile(config, file));
  const contents = await readCommitted(range.repository, range.head, files);
  return readPlans(workspace, files, (file) => {
    const bytes = contents.get(file);
    return bytes && sourceFromBytes(file, bytes, PLAN_FILE);
  });
}

function componentsIn(file: string, bytes: Buffer | undefined): string[] {
  const plan = bytes && attempt(() => parsePlan(sourceFromBytes(file, bytes, PLAN_FILE), file));
  return !plan || plan instanceof VpError ? [] : plan.entries.map(({ component }) => component);
}

/** By plan, the entries that the base has deleted since the merge base: those are released. */
export async function releasedOnBase(
  { config }: Workspace,
  { repository, mergeBase, base }: CommitRange,
): Promise<Map<string, Set<string>>> {
  const changes = await changesBetween(repository, mergeBase, base, config.plansDir);
  const files = [...changes].flatMap(([file, kind]) =>
    kind !== 'added' && isPlanFile(config, file) ? [file] : [],
  );
  const [before, after] = await Promise.all([
    readCommitted(repository, mergeBase, files),
    readCommitted(repository, base, files),
  ]);
  return new Map(
    files.map((file) => {
      const left = new Set(componentsIn(file, after.get(file)));
      return [
        file,
        new Set(componentsIn(file, before.get(file)).filter((name) => !left.has(name))),
      ];
    }),
  );
}

export function plannedComponents(
  plans: readonly Plan[],
  released: ReadonlyMap<string, ReadonlySet<string>>,
): Set<string> {
  const planned = new Set<string>();
  for (const {
    waiting,
    entries,
    source: { file },
  } of plans) {
    if (waiting) continue;
    for (const { component } of entries)
      if (!released.get(file)?.has(component)) planned.add(component);
  }
  return planned;
}
