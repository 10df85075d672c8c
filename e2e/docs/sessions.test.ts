// A page with a `<!-- setup -->` comment is one story: its setup runs, a block with `file=` is
// written, and each `console` block must print what it shows.
import fs from 'node:fs';
import path from 'node:path';
import { Repo, ROOT, VP } from '../support/repo';
import { testOnPosix } from '../support/tools';
import { blocksOf, PAGES } from './pages';

const stories = PAGES.filter((page) => blocksOf(page).some(({ language }) => language === 'setup'));
const undated = (text: string) => text.replace(/\d{4}-\d\d-\d\d-/g, 'DATE-');

testOnPosix.each(stories)('%s shows what really happens', async (page) => {
  // The story's repository lies in a folder where vp is installed.
  const home = new Repo({ 'story/.keep': '', 'node_modules/.bin/.keep': '' });
  fs.symlinkSync(ROOT, home.path('node_modules/vp'));
  fs.symlinkSync(VP, home.path('node_modules/.bin/vp'));
  const env = { PATH: `${home.path('node_modules/.bin')}${path.delimiter}${process.env.PATH}` };
  const options = { cwd: 'story', env };
  await home.must('git', ['init', '--quiet', '--initial-branch=main'], options);

  for (const { language, file, text } of blocksOf(page)) {
    if (file) home.write({ [`story/${file}`]: text });
    else if (language === 'setup') await home.must('bash', ['-ec', text], options);
    else if (language === 'console') {
      let session = '';
      for (const [line, command] of text.matchAll(/^\$ (.*)\n/gm)) {
        session += line + (await home.run('bash', ['-c', `exec 2>&1; ${command}`], options)).stdout;
      }
      expect(undated(session)).toBe(undated(text));
    }
  }
});

test('the demo goes from a failed gate to a release', async () => {
  const stdout = await new Repo().must(process.execPath, [path.join(ROOT, 'tools/demo.mjs')]);
  expect(stdout).toMatch(
    /Missing coverage: +api, sdk[^]*are covered[^]*chart@0\.5\.1[^]*\+appVersion: "1\.3\.0"/,
  );
});
