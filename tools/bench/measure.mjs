// How every benchmark times a program and reports a target.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Runs a program in a scratch repository, and gives its wall time and its output. The output goes
 * to a file, so that the program never waits on a pipe.
 */
export function run({ home, cwd, env }, [program, ...args], expected = 0) {
  const file = path.join(home, 'output');
  const output = fs.openSync(file, 'w');
  const start = performance.now();
  const { status } = spawnSync(program, args, { cwd, env, stdio: ['ignore', output, output] });
  const ms = performance.now() - start;
  fs.closeSync(output);
  const text = fs.readFileSync(file, 'utf8');
  if (status === expected) return { ms, text };
  throw new Error(`${[program, ...args].join(' ')} exited ${status}\n${text.slice(-2000)}`);
}

/** As `run`, for a program whose output must show that it did the work. Gives the milliseconds. */
export function timeOf(scratch, command, isRight) {
  const { ms, text } = run(scratch, command);
  if (isRight(text)) return ms;
  throw new Error(`${command.join(' ')} gave a wrong result\n${text.slice(-2000)}`);
}

/**
 * The median milliseconds of each timer. A first round warms the caches and is not counted; then
 * they take turns, so that a busy spell slows them all.
 */
export function inTurns(runs, timers) {
  const rounds = range(runs + 1, () => timers.map((timer) => timer())).slice(1);
  return timers.map((_, index) => median(rounds.map((round) => round[index])));
}

export const duration = (ms) =>
  ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(2)} s`;

/** A figure beside its target. A miss makes the benchmark exit 1. */
export function judged(figure, target, met) {
  if (!met) process.exitCode = 1;
  return `${figure} (${target}${met ? '' : ', MISSED'})`;
}

export const atMost = (ratio, limit) => judged(ratio.toFixed(2), `≤ ${limit}`, ratio <= limit);
export const atLeast = (ratio, limit) => judged(ratio.toFixed(1), `≥ ${limit}`, ratio >= limit);

/** Prints the head of a Markdown table, and returns a function that prints a row. */
export function startTable(heads) {
  const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log();
  printRow(heads);
  printRow(heads.map(() => '---'));
  return printRow;
}
