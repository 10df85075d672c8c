// A generated npm workspace: `main`, and a branch that changes files and brings plans.
import { createScratch } from '../scratch.mjs';
import { range } from './measure.mjs';

const BUMPS = ['patch', 'minor', 'patch', 'major', 'minor', 'patch', 'patch'];
const NEXT = { patch: '1.2.4', minor: '1.3.0', major: '2.0.0' };
export const CURRENT = '1.2.3';

export const json = (value) => `${JSON.stringify(value, undefined, 2)}\n`;
export const manifestOf = (name) => `packages/${name}/package.json`;
export const namesOf = (count) => range(count, (index) => `p${String(index).padStart(5, '0')}`);

/** As many plans as packages, of one to three entries, and ten changed files for each package. */
export function createModel(count) {
  const names = namesOf(count);
  // Every eighth package is left alone.
  const planned = names.filter((_, index) => index % 8 !== 7);
  const plans = range(count, (index) => ({
    name: `2026-01-01-change-${index}`,
    message: `The change with the number ${index}`,
    releases: Object.fromEntries(
      range(1 + (index % 3), (nth) => [
        planned[(index + nth * (7 * index + 1)) % planned.length],
        BUMPS[(index + nth) % BUMPS.length],
      ]),
    ),
  }));
  const next = new Map();
  for (const [name, bump] of plans.flatMap(({ releases }) => Object.entries(releases)))
    next.set(name, [next.get(name) ?? '', NEXT[bump]].sort()[1]);
  const changed = range(10 * count, (i) => `packages/${planned[i % planned.length]}/src/f${i}.js`);
  return { names, plans, next, changed };
}

export const listedConfig = (names) =>
  `components:\n${names
    .map(
      (name) =>
        `  ${name}:\n    paths:\n      - "packages/${name}/**"\n    version:\n      file: ${manifestOf(name)}\n` +
        `      format: json\n      path: version\n    tag: "${name}@{version}"\n`,
    )
    .join('')}`;

export const entryLines = (releases, indent = '') =>
  Object.entries(releases)
    .map(([name, bump]) => `${indent}${name}: ${bump}\n`)
    .join('');

export const vpPlan = ({ name, releases, message }) => [
  `.version-plans/${name}.yaml`,
  `releases:\n${entryLines(releases, '  ')}message: ${message}\n`,
];

export const manifestText = (name, more) =>
  json({ name, version: CURRENT, license: 'MIT', scripts: { test: 'node --test' }, ...more });

/** `files` go onto `main`, over the plain manifests. `spellPlan` gives a plan's path and text. */
export function createMonorepo({ names, plans, changed }, files, spellPlan = vpPlan) {
  const sources = (text) => Object.fromEntries(changed.map((file) => [file, `// ${text} ${file}`]));
  const scratch = createScratch();
  scratch.importCommit('main', {
    '.gitignore': 'node_modules\n.nx/cache\n.nx/workspace-data\n',
    'package.json': json({ name: 'root', private: true, workspaces: ['packages/*'] }),
    ...Object.fromEntries(names.map((name) => [manifestOf(name), manifestText(name)])),
    ...sources('Old'),
    ...files,
  });
  const brought = { ...sources('New'), ...Object.fromEntries(plans.map(spellPlan)) };
  scratch.importCommit('change', brought, 'main');
  scratch.git(['update-ref', 'refs/remotes/origin/main', 'main']);
  scratch.git(['switch', '--quiet', 'change']);
  return scratch;
}
