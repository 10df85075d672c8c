import { setTimeout as sleep } from 'node:timers/promises';
import { components, createBranch } from '../support/files';
import { Repo, VP } from '../support/repo';
import { testWith } from '../support/tools';

const FILES = components({ api: '1.2.3', docs: '2.0.0', web: '0.4.0' });

/** Runs `vp add` in a terminal, and sends each step's keys once its text is on the screen. */
async function addInTerminal(repo, steps) {
  const socket = new Repo().path('socket');
  const tmux = (...args) => repo.must('tmux', ['-f', '/dev/null', '-S', socket, '-u', ...args]);
  async function waitFor(text) {
    for (const start = Date.now(); ; await sleep(50)) {
      const screen = await tmux('capture-pane', '-p');
      if (screen.includes(text)) return screen;
      if (Date.now() - start > 60_000) throw new Error(`no "${text}" in:\n${screen}`);
    }
  }
  const script = '"$0" "$1" add; code=$?; stty -a | grep -o -w -e -icanon; echo "exit $code"; cat';
  await tmux('new-session', '-d', '-x100', '-y40', 'sh', '-c', script, process.execPath, VP);
  try {
    for (const [text, ...keys] of steps) {
      await waitFor(text);
      await tmux('send-keys', ...keys);
    }
    const screen = await waitFor('exit ');
    // The terminal is out of raw mode, and shows its cursor again.
    expect(screen).not.toContain('-icanon');
    expect(await tmux('display-message', '-p', '#{cursor_flag}')).toBe('1\n');
    return screen;
  } finally {
    await tmux('kill-server');
  }
}

testWith('tmux')('it ticks what lacks a plan, and asks for bumps and a message', async () => {
  const repo = await createBranch(FILES);
  repo.write({ 'web/new': '' });
  const screen = await addInTerminal(repo, [
    ['web (changed)', 'Down', 'Space', 'Enter'],
    ['Bump api from 1.2.3', 'Down'],
    ['1.3.0', 'Enter'],
    ['Bump web from 0.4.0', 'Up', 'Enter'],
    ['What changed?', 'Add retries', 'Enter'],
  ]);
  expect(screen).toMatch(/wrote .*add-retries.yaml\nexit 0/);
  expect((await repo.json('status')).pending).toMatchObject([
    { releases: { api: 'minor', web: 'patch' }, message: 'Add retries' },
  ]);
});

testWith('tmux')('a long list can be searched, and needs no git', async () => {
  const versions = Array.from({ length: 30 }, (_, index) => [`lib-${index}`, '1.0.0']);
  const repo = new Repo(components(Object.fromEntries(versions)));
  await addInTerminal(repo, [
    ['Which components', 'lib-27'],
    ['1 match', 'Tab', 'Enter'],
    ['Bump lib-27', 'Enter'],
    ['What changed?', 'Enter'],
  ]);
  expect((await repo.json('status')).pending).toEqual([
    { file: expect.stringMatching(/add-lib-27.yaml$/), releases: { 'lib-27': 'patch' } },
  ]);
});

const QUESTIONS = ['Which components', 'Bump web', 'What changed?'];

describe.each(QUESTIONS)('Ctrl-C at "%s"', (question) => {
  testWith('tmux')('writes nothing', async () => {
    const repo = await createBranch(FILES);
    repo.write({ 'web/new': '' });
    const before = repo.snapshot();
    const answered = QUESTIONS.slice(0, QUESTIONS.indexOf(question)).map((one) => [one, 'Enter']);
    const screen = await addInTerminal(repo, [...answered, [question, 'C-c']]);
    expect(screen).toMatch(/No plan was written[^]*exit 130/);
    expect(repo.snapshot()).toEqual(before);
  });
});
