import type { Repo, Result } from '../support/repo';

/** The output of a run that must succeed, less its last line break. */
export async function printed(run: Promise<Result>) {
  const { exitCode, stdout, stderr } = await run;
  if (exitCode !== 0) throw new Error(`vp exited ${exitCode}\n${stderr}`);
  return stdout.replace(/\n$/, '');
}

export const rendered = (repo: Repo, template: string, ...args: string[]) =>
  printed(repo.vp('version', '-t', template, ...args));

/** The command fails in this way, prints no data and changes no file. */
export async function expectRefusal(repo: Repo, args: string[], exitCode: number, cause: string) {
  const before = repo.snapshot();
  expect(await repo.vp(...args)).toMatchObject({
    exitCode,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
  expect(repo.snapshot()).toEqual(before);
}
