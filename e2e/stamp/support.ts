import fs from 'node:fs';
import path from 'node:path';
import { readPage } from '../docs/pages';
import { Repo, type Result, VP } from '../support/repo';

export const GUIDE = 'docs/guides/stamp.md';
export const REFERENCE = 'docs/reference/stamp.md';

/** The other cells of the first row of a table that starts with this one. */
export function rowOf(page: string, first: string) {
  const rows = readPage(page)
    .split('\n')
    .map((line) => line.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll('\\|', '|')));
  return rows.find((cells) => cells[1] === first)!.slice(2, -1);
}

/** The pieces of code in a cell. */
export const codeIn = (cell: string) => [...cell.matchAll(/`(.+?)`/g)].map(([, code]) => code);

/** An environment in which a shell finds `vp`. */
export function vpOnPath() {
  const bin = new Repo({ vp: `#!/bin/sh\nexec "${process.execPath}" "${VP}" "$@"\n` });
  fs.chmodSync(bin.path('vp'), 0o755);
  return { PATH: bin.root + path.delimiter + process.env.PATH };
}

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
