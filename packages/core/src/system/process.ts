import type { Context, Environment } from './context';
import { loadChildProcess } from './libraries';

export interface ProcessOptions {
  readonly cwd: string;
  /** Laid over the context's environment. */
  readonly env?: Environment;
  readonly input?: string;
}

export interface ProcessResult {
  /** `null` if a signal ended the process. */
  readonly exitCode: number | null;
  readonly stdout: Buffer;
  readonly stderr: string;
}

/** Runs a program to its end, never through a shell. Rejects only if it cannot start. */
export function runProcess(
  context: Context,
  program: string,
  args: readonly string[],
  { cwd, env, input }: ProcessOptions,
): Promise<ProcessResult> {
  context.debug(`run: ${program} ${args.join(' ')}`);
  return new Promise((resolve, reject) => {
    const child = loadChildProcess().spawn(program, args, {
      cwd,
      env: { ...context.env, ...env },
      stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
      windowsHide: true,
    });
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout?.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr?.on('data', (chunk: Buffer) => stderr.push(chunk));
    // A program that ends before it has read its input says why in its exit code.
    child.stdin?.on('error', () => undefined).end(input);
    child.on('error', reject).on('close', (exitCode) => {
      resolve({
        exitCode,
        stdout: Buffer.concat(stdout),
        stderr: Buffer.concat(stderr).toString(),
      });
    });
  });
}
