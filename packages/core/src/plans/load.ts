import type { Config } from '@vp/core/config';
import {
  absolute,
  below,
  type Context,
  type Files,
  ioProblem,
  mapAll,
  type Place,
  placeOf,
  PLAN_FILE,
  quoted,
  readSource,
  runtimeError,
  sorted,
  type Source,
  usageError,
} from '@vp/core/system';
import { type Bump, isAbove } from '@vp/core/versions';
import { type Component, unknownComponent, type Workspace } from '@vp/core/workspace';
import { parsePlan, type Plan, WAITING_FOLDER } from './plan';

const PLAN_NAME = new RegExp(`^(?:${WAITING_FOLDER}/)?[^./][^/]*\\.[Yy][Aa]?[Mm][Ll]$`, 's');

/** Whether a file is a plan, pending or waiting. */
export const isPlanFile = ({ plansDir }: Config, file: string): boolean =>
  file.startsWith(`${plansDir}/`) && PLAN_NAME.test(below(plansDir, file));

/** The paths of the files in a folder. */
export function filesIn(files: Files, root: string, folder: string): string[] {
  try {
    return files
      .list(absolute(root, folder))
      .filter(({ isFolder }) => !isFolder)
      .map(({ name }) => `${folder}/${name}`);
  } catch (error) {
    throw runtimeError(ioProblem('read', folder, error));
  }
}

export function assertAllowed({ name, maxBump }: Component, bump: Bump, place?: () => Place): void {
  if (!isAbove(bump, maxBump)) return;
  const message = `${bump} is above the max_bump of ${quoted(name)}, which is ${maxBump}`;
  throw usageError({
    place: place?.(),
    message,
    hint: `plan ${maxBump}, or raise "max_bump" in vp.yaml`,
  });
}

/** The plans among these files, sorted by name. All bad ones are reported together. */
export function readPlans(
  { config, components }: Workspace,
  files: readonly string[],
  read: (file: string) => Source | undefined,
): Plan[] {
  const plans = mapAll(sorted(files.filter((file) => isPlanFile(config, file))), (file) => {
    const source = read(file);
    if (!source) return undefined;
    const plan = parsePlan(source, below(config.plansDir, file));
    mapAll(plan.entries, ({ component: name, bump, start }) => {
      const place = (): Place => placeOf(source, start);
      const component = components.get(name);
      if (!component) throw usageError(unknownComponent(name, components.keys(), place()));
      if (!plan.waiting) assertAllowed(component, bump, place);
    });
    return plan;
  });
  return plans.filter((plan) => plan !== undefined);
}

export function loadPlans({ files }: Context, workspace: Workspace): Plan[] {
  const { root, plansDir } = workspace.config;
  const listed = filesIn(files, root, plansDir).concat(
    filesIn(files, root, `${plansDir}/${WAITING_FOLDER}`),
  );
  return readPlans(workspace, listed, (file) => readSource(files, root, file, PLAN_FILE));
}
