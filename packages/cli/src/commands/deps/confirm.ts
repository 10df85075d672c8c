import { type Report, reportJson } from '@vp/deps/operations/report';
import type { Output } from '../../output';
import { entryLines } from './print';
import type { Hooks } from './supervise';

/** Shows the targets and asks. Both go to stderr, so that stdout holds only the result. */
export async function confirmTargets(report: Report, out: Output, hooks: Hooks): Promise<boolean> {
  const { confirm } = await import('@clack/prompts');
  const { unlessInputEnds } = await import('@vp/terminal/prompts');
  const planned = reportJson(report).packages.filter(({ status }) => status === 'Planned');
  out.note(...entryLines(planned));
  const asked = confirm({
    message: `Update ${planned.length === 1 ? 'this dependency' : `these ${planned.length} dependencies`}?`,
    initialValue: false,
    output: process.stderr,
    signal: hooks.signal,
  });
  const answer = await unlessInputEnds(asked);
  if (typeof answer === 'boolean') return answer;
  hooks.interrupt('SIGINT');
  return false;
}
