// vp's only shell. It runs nothing but the commands of the `deps` config.
import { Socket } from 'node:net';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import {
  type Context,
  DATA_FILE,
  decode,
  describeLimit,
  type Environment,
  errorMessage,
  loadChildProcess,
  once,
  quoted,
} from '@vp/core/system';
import { expandEnv } from './environment';
import type { Job, Outcome } from './job';
import { endGroup, groupLives, HAS_GROUPS } from './process-group';
import { fillLine, splitCommands } from './script';

export interface Shell {
  /** After an abort it rejects with the signal's reason, once the command is dead. */
  readonly run: (job: Job) => Promise<Outcome>;
  /** Ends what the commands have left running in the background. */
  readonly settle: () => Promise<void>;
}

export interface ShellOptions {
  readonly signal?: AbortSignal;
  readonly noTimeout?: boolean;
  readonly onCommand?: (shown: string, cwd: string) => void;
}

const TAIL_BYTES = 16 * 1024;
const TAIL_LINES = 20;
// A background process keeps the pipes open, so their end is not awaited for longer than this.
const DRAIN_MS = 200;

function findProgram({ env, files }: Context): string {
  const folders = (env.PATH ?? env.Path ?? '')
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder));
  // The bash.exe of Windows itself starts WSL. That of Git stands near git.exe.
  const candidates = HAS_GROUPS
    ? folders.map((folder) => path.join(folder, 'bash'))
    : folders
        .filter((folder) => !/\\(system32|windowsapps)/i.test(folder))
        .flatMap((folder) => [`${folder}\\bash.exe`, `${folder}\\..\\bin\\bash.exe`]);
  return candidates.find((file) => files.exists(file)) ?? (HAS_GROUPS ? '/bin/sh' : 'sh');
}

interface Ended {
  readonly cause?: string;
  readonly stdout: Buffer;
  readonly tail: Buffer;
}

/** Runs one line. Its group stays in `groups` for as long as it has members. */
function runLine(
  program: string,
  script: string,
  job: Job,
  env: Environment,
  groups: Set<number>,
): Promise<Ended> {
  return new Promise((resolve, reject) => {
    const child = loadChildProcess().spawn(program, ['-c', script], {
      cwd: job.cwd,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: HAS_GROUPS,
      windowsHide: true,
    });
    child.on('error', reject);
    const { pid } = child;
    if (pid === undefined) return;
    groups.add(pid);
    const stdout: Buffer[] = [];
    let [size, tail] = [0, Buffer.alloc(0)];
    const remember = (chunk: Buffer): void => {
      tail = Buffer.concat([tail, chunk]).subarray(-TAIL_BYTES);
    };
    child.stderr.on('data', remember);
    child.stdout.on('data', (chunk: Buffer) => {
      remember(chunk);
      if (!job.captures || size > DATA_FILE.limit) return;
      size += chunk.length;
      stdout.push(chunk);
      if (size > DATA_FILE.limit) void endGroup(pid);
    });
    child.on('exit', (code, signal) => {
      const failed = code === null ? `was ended by ${signal ?? ''}` : `exited with ${code}`;
      const finish = once(() => {
        clearTimeout(drain);
        if (!groupLives(pid)) groups.delete(pid);
        // A daemon that holds the pipes must not keep vp alive.
        for (const pipe of [child.stdout, child.stderr]) if (pipe instanceof Socket) pipe.unref();
        const ordinary = code === 0 ? undefined : failed;
        const cause =
          size > DATA_FILE.limit ? `printed more than ${describeLimit(DATA_FILE)}` : ordinary;
        resolve({ cause, stdout: Buffer.concat(stdout), tail });
      });
      // The immediate comes after one more poll, which reads what is still in the pipes.
      const drain = setTimeout(() => setImmediate(finish), DRAIN_MS);
      child.on('close', finish);
    });
  });
}

function lastLines(text: string): string {
  const lines = stripVTControlCharacters(text).split(/\r\n|[\r\n]/);
  return lines
    .filter((line) => line.trim() !== '')
    .slice(-TAIL_LINES)
    .join('\n');
}

const endGroups = async (groups: ReadonlySet<number>): Promise<void> => {
  await Promise.all([...groups].map(endGroup));
};

function createShell(context: Context, { signal, noTimeout, onCommand }: ShellOptions): Shell {
  const program = once(() => findProgram(context));
  const inherited = once(() => ({ ...context.env }));
  const background = new Set<number>();
  const running = new Set<() => void>();
  signal?.addEventListener('abort', () => {
    for (const stop of running) stop();
  });

  async function run(job: Job): Promise<Outcome> {
    signal?.throwIfAborted();
    const { variables, mask } = expandEnv(job.env ?? {}, context.env, job.secrets);
    const groups = new Set<number>();
    const stop = once(() => endGroups(groups));
    const interrupt = (): void => void stop();
    const seconds = noTimeout ? 0 : (job.timeoutSeconds ?? 0);
    const deadline = seconds > 0 ? AbortSignal.timeout(seconds * 1000) : undefined;
    deadline?.addEventListener('abort', interrupt);
    running.add(interrupt);

    let outcome: Outcome = { stdout: '', tail: '' };
    for (const command of splitCommands(job.commands)) {
      const line = fillLine(command, job.values ?? {});
      onCommand?.(line.shown, job.cwd);
      const env = { ...inherited(), ...job.variables, ...variables, ...line.variables };
      const ended = await runLine(program(), line.script, job, env, groups).catch(
        (error: unknown) => ({
          cause: `could not start: ${mask(errorMessage(error))}`,
          stdout: Buffer.alloc(0),
          tail: Buffer.alloc(0),
        }),
      );
      const cause = deadline?.aborted ? `timed out after ${seconds} s` : ended.cause;
      outcome = {
        failure: cause && `${quoted(line.shown)} ${cause}`,
        stdout: decode(ended.stdout).text,
        tail: lastLines(mask(ended.tail.toString())),
      };
      if (cause !== undefined || signal?.aborted) break;
    }

    deadline?.removeEventListener('abort', interrupt);
    running.delete(interrupt);
    if (outcome.failure !== undefined || signal?.aborted) await stop();
    else for (const leader of groups) background.add(leader);
    signal?.throwIfAborted();
    return outcome;
  }

  async function settle(): Promise<void> {
    await endGroups(background);
    background.clear();
  }
  return { run, settle };
}

/** However `action` ends, no process that it started is left running. */
export async function withShell<T>(
  context: Context,
  options: ShellOptions,
  action: (shell: Shell) => Promise<T>,
): Promise<T> {
  const shell = createShell(context, options);
  try {
    return await action(shell);
  } finally {
    await shell.settle();
  }
}
