import fs from 'node:fs';
import path from 'node:path';
import { createRepo, Repo, ROOT, VP } from '../support/repo';
import { testOnPosix } from '../support/tools';
import { NO_CI, printed, variablesIn } from './support';

const page = (file) => fs.readFileSync(path.join(ROOT, 'docs', file), 'utf8');

/** Runs a command of a session as if it were typed at that minute, so that hashes repeat. */
async function type(repo: Repo, command: string, minute: number) {
  const date = `${1767225600 + minute * 60} +0000`;
  const env = {
    ...NO_CI,
    GIT_AUTHOR_DATE: date,
    GIT_COMMITTER_DATE: date,
    NODE: process.execPath,
    VP,
  };
  return repo.must('sh', ['-c', `vp() { "$NODE" "$VP" "$@"; }; { ${command}; } 2>&1`], { env });
}

// Each section is one repository. A YAML block that opens with a file's name is that file.
const sections = page('guides/derive.md')
  .split(/^## /m)
  .filter((text) => text.includes('```console'));

testOnPosix.each(sections.map((text) => [text.split('\n')[0], text]))(
  'the guide is true: %s',
  async (_, text) => {
    const repo = new Repo();
    await repo.git('init', '--initial-branch', 'main');
    let minute = 0;
    for (const [, language, block] of text.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
      const file = /^# (\S+)\n/.exec(block)?.[1];
      if (language === 'yaml' && file) repo.write({ [file]: block });
      if (language !== 'console') continue;
      let session = '';
      for (const [, command] of block.matchAll(/^\$ (.*)/gm)) {
        const output = await type(repo, command, ++minute);
        // The guide leaves out what git prints.
        session += `$ ${command}\n${command.startsWith('vp derive') ? output : ''}`;
      }
      expect(session).toBe(block);
    }
  },
);

test('the reference has every key and variable', async () => {
  const repo = await createRepo();
  const config = JSON.parse(await printed(repo, {}, '--show-config'));
  const names = [
    config,
    config.branches,
    config.branches.main,
    await variablesIn(repo, {}),
  ].flatMap(Object.keys);
  const reference = page('reference/derive.md');
  expect(names.filter((name) => !reference.includes(`\`${name}\``))).toEqual([]);
});
