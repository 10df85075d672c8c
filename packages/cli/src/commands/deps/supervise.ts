// What surrounds an operation that runs commands: their log, the progress line, and signals.
import { type Context, relative, VpError } from '@vp/core/system';
import type { ShellOptions } from '@vp/deps/shell/shell';
import { harmless } from '@vp/terminal/lines';
import type { Output } from '../../output';

export interface Hooks extends ShellOptions {
  readonly onProgress: (done: number, total: number) => void;
  /** Ends the run as a signal would. A prompt gets Ctrl-C as a key. */
  readonly interrupt: (signal: NodeJS.Signals) => void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A function that redraws one line on stderr. The empty text clears it. */
function statusLine(visible: boolean): (text: string) => void {
  let shown = '';
  return (text) => {
    if (!visible || text === shown) return;
    shown = text;
    // A line that wraps cannot be redrawn.
    const width = (process.stderr.columns || 80) - 1;
    process.stderr.write(`\r\x1b[K${harmless(text).slice(0, width)}`);
  };
}

/** On a signal the operation stops its commands and puts its files back; then vp ends by it. */
export async function supervise<T>(
  context: Context,
  out: Output,
  verbose: boolean | undefined,
  operation: (context: Context, hooks: Hooks) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const show = statusLine(out.showsProgress() && !verbose);
  let lookingUp = false;
  let received: NodeJS.Signals | undefined;
  const hooks: Hooks = {
    signal: controller.signal,
    interrupt(signal) {
      received ??= signal;
      controller.abort();
    },
    onProgress(done, total) {
      lookingUp = done < total;
      show(lookingUp ? `Looking up versions: ${done}/${total}` : '');
    },
    onCommand(command, cwd) {
      const folder = relative(context.cwd, cwd);
      const line = `${folder}$ ${command}`;
      if (verbose) out.note(line);
      else if (!lookingUp) show(line);
    },
  };
  const warn = (message: string): void => {
    show('');
    out.warn(message);
  };

  for (const signal of SIGNALS) process.on(signal, hooks.interrupt);
  try {
    return await operation({ ...context, warn }, hooks);
  } catch (error) {
    if (received && error instanceof VpError) out.errors(error.problems);
    throw error;
  } finally {
    show('');
    for (const signal of SIGNALS) process.off(signal, hooks.interrupt);
    if (received) process.kill(process.pid, received);
  }
}
