// A major bump of one package that releases all the others, with their ranges and the lock file.
// A dry run works out every edit, and leaves out the disk, which would hide a quadratic step.
import { VP } from '../scratch.mjs';
import { atMost, duration, inTurns, startTable, timeOf } from './measure.mjs';
import { createMonorepo, CURRENT, json, manifestOf, manifestText, namesOf } from './monorepo.mjs';

/** The index of the package that each one depends on. */
const SHAPES = { chain: (index) => index - 1, star: () => 0 };

function createGraph(count, parentOf) {
  const names = namesOf(count);
  // An exact version, so that even a patch reaches the next package.
  const needs = (index) => (index ? { dependencies: { [names[parentOf(index)]]: CURRENT } } : {});
  const locked = names.flatMap((name, index) => [
    [`node_modules/${name}`, { resolved: `packages/${name}`, link: true }],
    [`packages/${name}`, { version: CURRENT, ...needs(index) }],
  ]);
  const plans = [{ name: 'break', message: 'Break', releases: { [names[0]]: 'major' } }];
  return createMonorepo(
    { names, plans, changed: [] },
    {
      'vp.yaml': 'infer: manifests\ndependents: bump\n',
      'package-lock.json': json({ lockfileVersion: 3, packages: Object.fromEntries(locked) }),
      ...Object.fromEntries(
        names.map((name, i) => [manifestOf(name), manifestText(name, needs(i))]),
      ),
    },
  );
}

export default function graphs({ runs, largest }) {
  const counts = [largest / 10, largest];
  const printRow = startTable([
    '`apply --dry-run`',
    ...counts.map((n) => `${n} packages`),
    'Ratio',
  ]);
  for (const [shape, parentOf] of Object.entries(SHAPES)) {
    const scratches = counts.map((count) => createGraph(count, parentOf));
    const command = [process.execPath, VP, 'apply', '--dry-run', '--json', '--details'];
    const timers = scratches.map((scratch, index) => () => {
      const isWhole = ({ files }) => files.includes('package-lock.json');
      const isRight = (text) => JSON.parse(text).changes.filter(isWhole).length === counts[index];
      return timeOf(scratch, command, isRight);
    });
    const [few, many] = inTurns(runs, timers);
    printRow([`A ${shape}`, duration(few), duration(many), atMost(many / few, 12)]);
    for (const scratch of scratches) scratch.remove();
  }
}
