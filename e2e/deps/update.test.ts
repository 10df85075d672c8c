import fs from 'node:fs';
import { testOnPosix } from '../support/tools';
import { Toy } from './support/toy';

const commands = (text: string) =>
  `rules: { toy: { update: { commands: ${JSON.stringify(text)} } } }\n`;
const systemTest = (text: string, more = '') =>
  `system_tests: { ${more} tests: [{ name: smoke, commands: ${JSON.stringify(text)} }] }\n`;

testOnPosix('an update keeps every other byte, the mode and a symlink', async () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff# é\r\n${text}\r\n`, 'utf16le');
  const toy = new Toy({ a: '1.10.0' }, '', { 'real.txt': utf16('a ^1.0.0'), 'deps.txt': '' });
  toy.repo.write({ 'deps.txt': null });
  fs.symlinkSync('real.txt', toy.repo.path('deps.txt'));
  fs.chmodSync(toy.repo.path('real.txt'), 0o640);

  expect(await toy.update('--skip-lock', '-n', 'a')).toMatchObject({ statuses: ['a Updated'] });

  expect(fs.readFileSync(toy.repo.path('real.txt'))).toEqual(utf16('a ^1.10.0'));
  expect(fs.statSync(toy.repo.path('real.txt')).mode & 0o777).toBe(0o640);
  expect(fs.readlinkSync(toy.repo.path('deps.txt'))).toBe('real.txt');
});

testOnPosix('without a terminal it needs --yes, and a dry run does nothing', async () => {
  const toy = new Toy({ a: '1.1.0' }, systemTest('echo test >>"$OUTSIDE/log"'));
  const before = toy.repo.snapshot();

  expect(await toy.deps('update')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('--yes'),
  });
  expect(await toy.update('--dry-run')).toMatchObject({ exitCode: 0, statuses: ['a Planned'] });
  expect([toy.repo.snapshot(), toy.log()]).toEqual([before, []]);
});

testOnPosix(
  'a failure puts back what was edited, deleted or created, in every project',
  async () => {
    const wreck = 'rm -r other; echo x >bare/deps.lock; echo torn >deps.lock; echo why >&2; exit 4';
    const toy = new Toy({ a: '1.1.0' }, commands(wreck), {
      'other/deps.txt': '',
      'other/deps.lock': Buffer.from([0xff, 0xe9, 0x0d]),
      'bare/deps.txt': '',
    });
    const before = toy.repo.snapshot();

    const result = await toy.update();

    expect(result).toMatchObject({ exitCode: 3, statuses: ['a Failed'] });
    expect(result.stderr).toMatch(
      /cannot update a to 1\.1\.0: .* exited with 4\nhint: .*\n {2}why\n$/,
    );
    expect(result.stderr).toMatch(/^warning: the update is undone: put back deps\.txt, /);
    expect(toy.repo.snapshot()).toEqual(before);
  },
);

testOnPosix('--continue-on-fail keeps the units that work, and each group whole', async () => {
  const published = { a: '1.1.0', b: '6.6.6', c: '1.1.0', d: '', e: '1.1.0', f: '1.1.0' };
  const toy = new Toy(published, 'groups: { broken: [b, c], unknown: [d, e] }\n');
  const before = toy.repo.snapshot();

  expect(await toy.update()).toMatchObject({ exitCode: 3 });
  expect([toy.repo.snapshot(), toy.log()]).toEqual([before, []]);
  expect(await toy.update('--continue-on-fail')).toMatchObject({
    exitCode: 3,
    statuses: ['a Updated', 'b Failed', 'c Failed', 'd Failed', 'e Failed', 'f Updated'],
  });
  expect(toy.repo.read('deps.lock')).toBe('a 1.1.0\nb 1.0.0\nc 1.0.0\nd 1.0.0\ne 1.0.0\nf 1.1.0\n');
});

testOnPosix('a lock that will not take the target fails, after a try with a pin', async () => {
  const toy = new Toy({ a: '1.1.0' }, commands('cat deps.txt >>"$OUTSIDE/log"'));

  const { exitCode, stderr } = await toy.update();

  expect(toy.log()).toEqual(['a ^1.1.0', 'a 1.1.0', 'a ^1.1.0']);
  expect(stderr).toContain('deps.lock: "a" is locked at 1.0.0, not at its target 1.1.0');
  expect([exitCode, toy.repo.read('deps.txt')]).toEqual([3, 'a ^1.0.0\n']);
});

testOnPosix(
  'the try with a pin starts from the old lock file, and loses no other update',
  async () => {
    // For a range of `a` it takes 1.9.0, which brings in one more package. It keeps a lock that fits.
    const relock = `grep -qx "$1 $2" deps.lock && exit
    version=$2; grep -qx 'a ^1.1.0' deps.txt && [ $1 = a ] && version=1.9.0 && echo extra 1.0.0 >>deps.lock
    { grep -v "^$1 " deps.lock; echo $1 $version; } | sort -o deps.lock`;
    const toy = new Toy(
      { a: '1.1.0', b: '1.1.0' },
      commands('sh "$OUTSIDE/relock" {{package}} {{version}}'),
    );
    toy.outside.write({ relock });

    expect((await toy.update()).statuses).toEqual(['a Updated', 'b Updated']);
    expect(toy.repo.read('deps.lock')).toBe('a 1.1.0\nb 1.1.0\n');
  },
);

testOnPosix("a unit fails if it moves an earlier unit's package off its target", async () => {
  const relock =
    'sh "$OUTSIDE/relock"\n! grep -q "b 1.1" deps.lock || printf "a 1.9.0\\nb 1.1.0\\n" >deps.lock';
  const toy = new Toy({ a: '1.1.0', b: '1.1.0' }, commands(relock));

  expect((await toy.update('--continue-on-fail')).statuses).toEqual(['a Updated', 'b Failed']);
  expect(toy.repo.read('deps.lock')).toBe('a 1.1.0\nb 1.0.0\n');
});

testOnPosix('a package that an earlier command has moved further is not moved back', async () => {
  const toy = new Toy(
    { a: '1.1.0', b: '1.1.0' },
    commands('printf "a 1.1.0\\nb 1.5.0\\n" | tee deps.txt >deps.lock'),
  );

  expect((await toy.update('--continue-on-fail')).statuses).toEqual(['a Updated', 'b UpToDate']);
});

testOnPosix(
  'commands run once a package if they name it, and never create a lock file',
  async () => {
    const config = `rules:
  toy:
    packages: { b: { with_all_dependencies: true } }
    update: { commands: 'sh "$OUTSIDE/relock" {{package}} {{with_all_deps_flag}} {{constraint}}{{version}}' }
`;
    const toy = new Toy({ b: '1.2.0', a: '1.1.0' }, config, { 'bare/deps.txt': 'a 1.0.0\n' });

    await toy.update();

    expect(toy.log()).toEqual(['relock a ^1.1.0', 'relock b -W ^1.2.0']);
    expect(toy.repo.snapshot('bare')).toEqual({ 'bare/deps.txt': 'a 1.1.0\n' });
  },
);

const SMOKE = 'echo smoke >>"$OUTSIDE/log"\n! grep -q "b 2" deps.lock';

testOnPosix.each([
  ['', [], 1, 'Planned Planned', 'smoke relock smoke'],
  ['', ['--continue-on-fail'], 1, 'Planned Planned', 'smoke relock relock smoke'],
  ['run_mode: after_each,', [], 1, 'Planned Failed', 'smoke relock smoke relock smoke'],
  [
    'run_mode: after_each, run_preflight: false,',
    ['--continue-on-fail'],
    1,
    'Updated Failed',
    'relock smoke relock smoke',
  ],
  ['stop_on_fail: false,', [], 0, 'Updated Updated', 'smoke relock smoke'],
  ['', ['--system-test-mode', 'none'], 0, 'Updated Updated', 'smoke relock'],
  ['', ['--skip-system-tests'], 0, 'Updated Updated', 'relock'],
])('system tests with {%s} and %j', async (settings, flags, exitCode, statuses, log) => {
  const toy = new Toy({ a: '1.1.0', b: '2.0.0' }, systemTest(SMOKE, settings));
  const [a, b] = statuses.split(' ');

  expect(await toy.update(...flags)).toMatchObject({ exitCode, statuses: [`a ${a}`, `b ${b}`] });

  expect(toy.log().join(' ')).toBe(log);
  const [first, second] = [
    a === 'Updated' ? '1.1.0' : '1.0.0',
    b === 'Updated' ? '2.0.0' : '1.0.0',
  ];
  expect(toy.repo.read('deps.lock')).toBe(`a ${first}\nb ${second}\n`);
});

testOnPosix('a test with continue_on_fail only warns, and the next one still runs', async () => {
  const second = `{ name: unit, env: { TO: $OUTSIDE/log }, commands: 'echo unit >>"$TO"' }`;
  const config = `system_tests: { tests: [{ name: lint, commands: 'false', continue_on_fail: true }, ${second}] }`;
  const toy = new Toy({ a: '1.1.0' }, config);

  expect(await toy.update()).toMatchObject({
    exitCode: 0,
    statuses: ['a Updated'],
    stderr: expect.stringMatching(/^warning: the system test "lint" failed before/),
  });
  expect(toy.log()).toEqual(['unit', 'relock', 'unit']);
});

// It ignores SIGTERM, and so does its child.
const STALL = 'echo torn >deps.lock; trap "" TERM; sleep 600 & echo $! >"$OUTSIDE/pid"; wait';

testOnPosix.each(['SIGINT', 'SIGTERM'] as const)(
  '%s ends the command and puts all back',
  async (signal) => {
    const toy = new Toy({ a: '1.1.0' }, commands(STALL));
    const before = toy.repo.snapshot();
    const { child, ended } = await toy.startUpdate();

    child.kill(signal);

    expect(await ended).toEqual([null, signal]);
    expect([toy.repo.snapshot(), await toy.isRunning()]).toEqual([before, false]);
  },
);

testOnPosix('a timeout does the same', async () => {
  const toy = new Toy(
    { a: '1.1.0' },
    commands(STALL).replace('commands:', 'timeout_seconds: 2, commands:'),
  );
  const before = toy.repo.snapshot();

  expect(await toy.update()).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining('timed out after 2 s'),
  });
  expect([toy.repo.snapshot(), await toy.isRunning()]).toEqual([before, false]);
});

testOnPosix(
  'a server that a test starts lives for its next line, and not beyond the run',
  async () => {
    const serve = 'sleep 600 & echo $! >"$OUTSIDE/pid"\nkill -0 "$(cat "$OUTSIDE/pid")"';
    const toy = new Toy({ a: '1.1.0' }, systemTest(serve, 'run_preflight: false,'));

    expect(await toy.update()).toMatchObject({ exitCode: 0, statuses: ['a Updated'] });
    expect(await toy.isRunning()).toBe(false);
  },
);

testOnPosix('after a hard kill the next update says how to undo it, and that works', async () => {
  const toy = new Toy(
    { a: '1.1.0' },
    commands('echo torn >deps.lock; echo $$ >"$OUTSIDE/pid"; exec sleep 600'),
  );
  const { child, ended, pid } = await toy.startUpdate();
  child.kill('SIGKILL');
  await ended;
  process.kill(pid, 'SIGKILL');
  toy.repo.write({ '.goupdate.yml': 'extends: [toy.yml]\n' });

  const { exitCode, stderr } = await toy.update();
  expect(exitCode).toBe(3);
  await toy.repo.must('sh', ['-ec', stderr.match(/^ {2}cp .*/gm)?.join('\n') ?? 'false']);

  expect(toy.repo.read('deps.lock')).toBe('a 1.0.0\n');
  expect(await toy.update()).toMatchObject({ exitCode: 0, statuses: ['a Updated'] });
  expect(toy.repo.exists('.vp-deps-saved')).toBe(false);
});

testOnPosix('a manifest that leads outside the repository is not written', async () => {
  const toy = new Toy({ a: '1.1.0' });
  toy.outside.write({ 'deps.txt': 'a ^1.0.0\n' });
  toy.repo.write({ 'deps.txt': null });
  fs.symlinkSync(toy.outside.path('deps.txt'), toy.repo.path('deps.txt'));

  expect(await toy.update()).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('outside'),
  });
  expect(toy.outside.read('deps.txt')).toBe('a ^1.0.0\n');
});
