import type { Repo, RunOptions } from '../support/repo';

// The machine that runs these tests may be a CI system whose variables name a branch.
export const NO_CI = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /BRANCH|PULL_REQUEST|PR_ID|CHANGE_ID/.test(name))
    .map((name) => [name, undefined]),
);

export const deriveWith = (repo: Repo, options: RunOptions, ...flags: string[]) =>
  repo.vpWith({ ...options, env: { ...NO_CI, ...options.env } }, 'derive', ...flags);

/** The stdout of a run that must succeed without a word. */
export async function printed(repo: Repo, options: RunOptions, ...flags: string[]) {
  const { stdout, ...rest } = await deriveWith(repo, options, ...flags);
  expect(rest).toMatchObject({ exitCode: 0, stderr: '' });
  return stdout.trimEnd();
}

export const versionIn = (repo: Repo, options: RunOptions, ...flags: string[]) =>
  printed(repo, options, '--show-variable', 'FullSemVer', ...flags);

export const versionOf = (repo: Repo, ...flags: string[]) => versionIn(repo, {}, ...flags);

export const variablesIn = async (repo: Repo, options: RunOptions, ...flags: string[]) =>
  JSON.parse(await printed(repo, options, '--json', ...flags));

export const failure = (exitCode: number, text: string) => ({
  exitCode,
  stdout: '',
  stderr: expect.stringContaining(text),
});
