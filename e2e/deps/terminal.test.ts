import { runInTerminal } from '../support/terminal';
import { testWith } from '../support/tools';
import { Toy } from './support/toy';

const onTerminal = testWith('tmux', 'bash');
const update = (toy: Toy, ...steps: string[][]) =>
  runInTerminal(toy.repo, ['deps', 'update'], steps, toy.env);

const QUESTION = 'Update this dependency?';
const STALL = 'sleep 600 & echo $! >"$OUTSIDE/pid"';

describe.each([
  ['y', /1\.1\.0 +Updated[^]*exit 0/, 'a ^1.1.0\n'],
  ['Enter', /Nothing was updated\.[^]*exit 0/, 'a ^1.0.0\n'],
  ['C-c', /exit 130/, 'a ^1.0.0\n'],
  ['C-d', /exit 130/, 'a ^1.0.0\n'],
])('the key %s', (key, ending, manifest) => {
  onTerminal('answers the question about the targets', async () => {
    const toy = new Toy({ a: '1.1.0' });

    const screen = await update(toy, [QUESTION, key]);

    expect(screen).toMatch(/^FILE .*\ndeps\.txt +a .* 1\.1\.0 +Planned\n/);
    expect(screen).toMatch(ending);
    expect(toy.repo.read('deps.txt')).toBe(manifest);
  });
});

onTerminal('lookups show their progress, and Ctrl-C ends them', async () => {
  // `a` answers only once `b` is stalled.
  const lookup = `if [ {{package}} = b ]; then ${STALL}; wait; fi; until [ -s "$OUTSIDE/pid" ]; do sleep 0.05; done; echo 1.1.0`;
  const config = `rules: { toy: { outdated: { commands: ${JSON.stringify(lookup)} } } }`;
  const toy = new Toy({ a: '', b: '' }, config);

  const screen = await update(toy, ['Looking up versions: 1/2', 'C-c']);

  expect([screen.trim(), await toy.isRunning()]).toEqual(['exit 130', false]);
});

onTerminal('Ctrl-C during a command puts the files back, and says so', async () => {
  const commands = JSON.stringify(`echo torn >deps.lock; ${STALL}\nsleep 601`);
  const toy = new Toy({ a: '1.1.0' }, `rules: { toy: { update: { commands: ${commands} } } }`);
  const before = toy.repo.snapshot();

  const screen = await update(toy, [QUESTION, 'y'], ['$ sleep 601', 'C-c']);

  expect(screen).toMatch(/\nwarning: the update is undone: put back deps.txt, deps.lock\nexit 130/);
  expect([toy.repo.snapshot(), await toy.isRunning()]).toEqual([before, false]);
});
