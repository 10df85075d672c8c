import type { Context, Environment } from '@vp/core/system';
import type { Head } from './head';
import type { Repository } from './repository';

export async function isTagName({ tryRun }: Repository, name: string): Promise<boolean> {
  if (name.startsWith('-')) return false;
  return (await tryRun(['check-ref-format', `refs/tags/${name}`])).exitCode === 0;
}

/** A CI job often has no identity, and git would then fail or make one up from the host's name. */
async function taggerOf(
  { env }: Context,
  { tryRun }: Repository,
  head: Head,
): Promise<Environment> {
  const noGuess = env.EMAIL ? [] : ['-c', 'user.useConfigOnly=true'];
  const { exitCode } = await tryRun([...noGuess, 'var', 'GIT_COMMITTER_IDENT']);
  return exitCode === 0 ? {} : { GIT_COMMITTER_NAME: head.author, GIT_COMMITTER_EMAIL: head.email };
}

export interface NewTag {
  readonly name: string;
  readonly message: string;
  /** Move it if it exists. */
  readonly force?: boolean;
}

/** Makes an annotated tag. */
export async function tagHead(
  context: Context,
  repository: Repository,
  head: Head,
  { name, message, force }: NewTag,
): Promise<void> {
  const flags = ['--annotate', '--cleanup=verbatim', '--file=-', ...(force ? ['--force'] : [])];
  // A signature, if git is set to add one, must start on a line of its own.
  const input = message === '' || message.endsWith('\n') ? message : `${message}\n`;
  const env = await taggerOf(context, repository, head);
  await repository.run(['tag', ...flags, '--', name, head.hash], { input, env });
}
