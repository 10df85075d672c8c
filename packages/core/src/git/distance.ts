// How far a commit is from its tags. Every function takes hashes.
import { resolveCommits } from './refs';
import { linesOf, type Repository } from './repository';

const range = (head: string, since?: string): string[] => [
  head,
  ...(since ? [`^${since}`] : []),
  '--',
];

/** The commits in `since..head`, or all that `head` has. */
export async function countCommits(repository: Repository, head: string, since?: string) {
  return Number((await repository.run(['rev-list', '--count', ...range(head, since)])).toString());
}

/** Those of them that are no merges. */
export async function plainCommits(repository: Repository, head: string, since?: string) {
  return linesOf(await repository.run(['rev-list', '--no-merges', ...range(head, since)]));
}

/** The names of the tags that are reachable from a commit. */
export async function tagsBehind(repository: Repository, head: string): Promise<string[]> {
  const args = ['for-each-ref', `--merged=${head}`, '--format=%(refname:strip=2)', 'refs/tags'];
  return linesOf(await repository.run(args));
}

/** Of some reachable tags, the commit with the fewest commits after it. In a tie the first wins. */
export async function nearestTagged(
  repository: Repository,
  head: string,
  tags: readonly string[],
): Promise<string | undefined> {
  if (tags.length === 0) return undefined;
  const refs = tags.map((tag) => `refs/tags/${tag}`);
  const tagged = new Set((await resolveCommits(repository, refs)).flatMap((hash) => hash ?? []));
  if (tagged.has(head)) return head;
  // A tag behind another is further away, so only those at the edge of the untagged commits compete.
  const input = [head, ...[...tagged].map((hash) => `^${hash}`), ''].join('\n');
  const walked = new Set(
    linesOf(await repository.run(['rev-list', '--boundary', '--stdin'], { input })),
  );
  const edge = [...tagged].filter((hash) => walked.has(`-${hash}`));
  if (edge.length < 2) return edge[0];
  const counts: number[] = [];
  for (const hash of edge) counts.push(await countCommits(repository, head, hash));
  return edge[counts.indexOf(Math.min(...counts))];
}
