// A git repository in a temp folder, for the build, the demo and the benchmarks.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const VP = path.resolve(import.meta.dirname, '../dist/vp.js');

// Neither the user's git settings, a hook's GIT_DIR nor a CI system's variables may reach it.
const KEPT = /^(PATH|PATHEXT|SYSTEMROOT|COMSPEC|TERM|NO_COLOR)$/i;

/** It is removed when the process ends. `files` is as for `write`. */
export function createScratch(files = {}) {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vp-')));
  const remove = () => fs.rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  process.on('exit', remove);
  const cwd = path.join(home, 'repo');
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => KEPT.test(name))),
    HOME: home,
    TMPDIR: home,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_PAGER: 'cat',
  };
  const git = (args, input) =>
    execFileSync('git', args, { cwd, env, input, encoding: 'utf8', maxBuffer: Infinity });
  const scratch = {
    /** For files that do not belong in the repository. */
    home,
    cwd,
    env,
    git,
    /** Takes texts by path. */
    write(texts) {
      for (const [file, text] of Object.entries(texts)) {
        fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
        fs.writeFileSync(path.join(cwd, file), text);
      }
    },
    commit(message) {
      git(['add', '--all']);
      git(['commit', '--quiet', '--allow-empty', '--message', message]);
    },
    /** Commits to a branch and leaves the work tree alone, which is quick for many files. */
    importCommit(branch, texts, parent) {
      const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
      const stream = [
        `commit refs/heads/${branch}\ncommitter vp <vp@example.com> 0 +0000\n${data(branch)}`,
        parent ? `from refs/heads/${parent}\n` : '',
        ...Object.entries(texts).map(([file, text]) => `M 644 inline ${file}\n${data(text)}`),
      ];
      git(['fast-import', '--quiet'], stream.join(''));
    },
    /** Back to the last commit, with nothing left to write for the next program to wait on. */
    restore() {
      git(['reset', '--quiet', '--hard']);
      git(['clean', '--quiet', '--force', '-d']);
      execFileSync('sync');
    },
    remove() {
      process.off('exit', remove);
      remove();
    },
  };
  fs.mkdirSync(cwd);
  fs.writeFileSync(
    path.join(home, '.gitconfig'),
    '[user]\nname = vp\nemail = vp@example.com\n[gc]\nauto = 0\n',
  );
  git(['init', '--quiet', '--initial-branch=main']);
  scratch.write(files);
  return scratch;
}
