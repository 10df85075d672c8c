import { setTimeout as sleep } from 'node:timers/promises';
import { type Env, Repo, VP } from './repo';

// Ctrl-C reaches the shell too, which must live to report.
const SCRIPT = 'trap : INT; "$@"; code=$?; stty -a | grep -o -w -e -icanon; echo "exit $code"; cat';

/** Runs vp, or another script, in a terminal, and sends each step's keys once its text is on the screen. */
export async function runInTerminal(
  repo: Repo,
  args: string[],
  steps: string[][],
  env?: Env,
  script = VP,
) {
  const socket = new Repo().path('socket');
  const tmux = (...words: string[]) =>
    repo.must('tmux', ['-f', '/dev/null', '-S', socket, '-u', ...words], { env });
  async function waitFor(text) {
    for (const start = Date.now(); ; await sleep(50)) {
      const screen = await tmux('capture-pane', '-p');
      if (screen.includes(text)) return screen;
      if (Date.now() - start > 60_000) throw new Error(`no "${text}" in:\n${screen}`);
    }
  }
  const command = ['sh', '-c', SCRIPT, 'sh', process.execPath, script, ...args];
  await tmux('new-session', '-d', '-x100', '-y40', ...command);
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
