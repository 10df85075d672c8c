// Short ways to spell the files that most stories need.
import { createRepo, type FileMap } from './repo';

export const json = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

export const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');

/** A pending plan, to spread into a map of files. */
export function plan(name: string, releases: Record<string, string>, message?: string) {
  const entries = Object.entries(releases).map(([key, bump]) => `  "${key}": ${bump}`);
  const text = lines('releases:', ...entries, ...(message ? [`message: ${message}`] : []));
  return { [`.version-plans/${name}.yaml`]: text };
}

/** Components that each own a folder with a VERSION file, listed in vp.yaml after `settings`. */
export function components(versions: Record<string, string>, settings = ''): FileMap {
  const names = Object.keys(versions);
  const entries = names.map(
    (name) => `  ${name}: { paths: "${name}/**", version: { file: ${name}/VERSION } }`,
  );
  return {
    'vp.yaml': settings + lines('components:', ...entries),
    ...Object.fromEntries(names.map((name) => [`${name}/VERSION`, `${versions[name]}\n`])),
  };
}

/** A repository with these files on main, and the branch `work` checked out. */
export async function createBranch(files: FileMap) {
  const repo = await createRepo(files);
  await repo.git('switch', '--quiet', '--create', 'work');
  return repo;
}
