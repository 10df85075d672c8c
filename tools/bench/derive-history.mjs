// The history that derive.mjs measures, as a stream for `git fast-import`.
export const SIZE = { commits: 100_000, tags: 1000, branches: 200 };
export const COMPONENTS = Array.from({ length: 20 }, (_, index) => `c${index + 10}`);

const FILES_EACH = 10;
const TYPES = ['fix', 'chore', 'docs', 'feat', 'refactor', 'test', 'fix'];
const BODY = 'The old way failed under load, so this takes the queue in smaller steps.';

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
const person = (mark) => `Dev <dev@example.com> ${1_500_000_000 + mark * 600} +0000`;

/** `up` leads from the folder of this vp.yaml to the top. No tag fits the component `untagged`. */
function vpYaml(up, untagged) {
  const entry = (name) =>
    `  ${name}:\n    paths: ${up}packages/${name}\n` +
    `    tag: "${name === untagged ? 'none' : name}@{version}"\n` +
    `    version:\n      file: ${up}packages/${name}/VERSION\n`;
  return `components:\n${COMPONENTS.map(entry).join('')}`;
}

/** Main takes seven commits of its own, then merges a branch of two, and so on. */
export function importStream() {
  const stream = [];
  let mark = 0;
  const commit = (branch, message, parents, files) => {
    stream.push(
      `commit refs/heads/${branch}\nmark :${++mark}\ncommitter ${person(mark)}\n`,
      data(`${message}\n`),
    );
    parents.forEach((parent, nth) => stream.push(`${nth === 0 ? 'from' : 'merge'} :${parent}\n`));
    for (const [file, text] of files) stream.push(`M 644 inline ${file}\n`, data(text));
    return mark;
  };
  const fileAt = (step) => {
    const component = COMPONENTS[(step * 7) % COMPONENTS.length];
    return [`packages/${component}/src/file${(step >> 5) % FILES_EACH}.txt`, `${step}\n`];
  };
  const work = (branch, parent) => {
    const message = `${TYPES[mark % TYPES.length]}(queue): step ${mark}\n\n${BODY}`;
    return commit(branch, message, [parent], [fileAt(mark)]);
  };
  // Every other tag is a component's, and annotated.
  const tag = (count, target) => {
    if (count % 2 === 0) return stream.push(`reset refs/tags/v1.${count}.0\nfrom :${target}\n`);
    const name = `${COMPONENTS[(count >> 1) % COMPONENTS.length]}@1.${count}.0`;
    stream.push(`tag ${name}\nfrom :${target}\ntagger ${person(target)}\n`, data('Release\n'));
  };

  let tip = commit(
    'main',
    'Start',
    [],
    [
      ['vp.yaml', vpYaml('')],
      ['untagged/vp.yaml', vpYaml('../', COMPONENTS[0])],
      ['untagged/GitVersion.yml', 'tag-prefix: none/\n'],
      ...COMPONENTS.map((name) => [`packages/${name}/VERSION`, '1.0.0\n']),
    ],
  );
  const forks = [];
  for (let tags = 0; mark < SIZE.commits;) {
    if (mark % 10 === 7) {
      const files = [fileAt(mark), fileAt(mark + 1)];
      const side = work('main', work('main', tip));
      tip = commit(
        'main',
        `Merge pull request #${mark} from acme/topic-${mark}`,
        [tip, side],
        files,
      );
    } else tip = work('main', tip);
    if (mark % (SIZE.commits / SIZE.tags) === 50) tag(tags++, tip);
    if (mark % (SIZE.commits / SIZE.branches) === 480) forks.unshift(tip);
  }
  forks.slice(0, SIZE.branches - 1).forEach((fork, count) => {
    const name = count % 10 === 5 ? `release/0.${count}` : `feature/${count}`;
    work(count === 0 ? 'develop' : name, fork);
  });
  return stream.join('');
}
