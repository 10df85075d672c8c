// Random npm workspaces whose packages depend on each other in any way, cycles included.
import { packageJson, planFile } from '@vp/core/operations/testing/memory';
import fc from 'fast-check';

export const TABLES = ['dependencies', 'devDependencies', 'peerDependencies'];

const RANGES = {
  caret: (version) => `^${version}`,
  tilde: (version) => `~${version}`,
  exact: (version) => version,
  floor: (version) => `>=${version}`,
  short: (version) => version.replace(/\d+$/, 'x'),
  any: () => '*',
  linked: (version) => `workspace:^${version}`,
  pinned: () => 'workspace:*',
  following: () => 'workspace:^',
  inherited: () => 'catalog:',
};

export const graphs = fc.integer({ min: 2, max: 6 }).chain((size) => {
  const names = [...'abcdef'].slice(0, size);
  const name = fc.constantFrom(...names);
  const bump = fc.constantFrom('major', 'minor', 'patch', 'none');
  return fc.record({
    versions: fc.record(
      Object.fromEntries(
        names.map((key) => [key, fc.constantFrom('0.0.3', '0.2.1', '1.0.0', '2.4.1')]),
      ),
    ),
    edges: fc.array(
      fc.record({
        from: name,
        to: name,
        table: fc.constantFrom(...TABLES, 'dependencies', 'depends_on'),
        style: fc.constantFrom(...Object.keys(RANGES)),
      }),
      { maxLength: 9 },
    ),
    plans: fc.array(fc.dictionary(name, bump, { minKeys: 1, maxKeys: 3 }), {
      minLength: 1,
      maxLength: 3,
    }),
    fixed: fc.array(fc.uniqueArray(name, { minLength: 2, maxLength: 2 }), { maxLength: 2 }),
    dependents: fc.constantFrom('ranges', 'bump', 'bump', 'always'),
  });
});

export function filesOf({ versions, edges, plans, fixed, dependents }) {
  const names = Object.keys(versions);
  const edgesIn = (name, table) =>
    edges.filter((edge) => edge.from === name && edge.to !== name && edge.table === table);
  const byName = (valueOf) => Object.fromEntries(names.map((name) => [name, valueOf(name)]));
  const manifests = byName((name) => ({
    version: versions[name],
    ...Object.fromEntries(
      TABLES.map((table) => [
        table,
        Object.fromEntries(
          edgesIn(name, table).map(({ to, style }) => [to, RANGES[style](versions[to])]),
        ),
      ]),
    ),
  }));
  const components = byName((name) => ({
    depends_on: edgesIn(name, 'depends_on').map(({ to }) => to),
  }));
  const catalog = byName((name) => `^${versions[name]}`);
  return Object.assign(
    {
      'vp.yaml': JSON.stringify({ infer: 'manifests', dependents, fixed, components }),
      'package.json': JSON.stringify({ private: true, workspaces: { packages: ['*'], catalog } }),
      'package-lock.json': JSON.stringify({ lockfileVersion: 3, packages: manifests }),
    },
    ...names.map((name) => packageJson(name, versions[name], manifests[name])),
    ...plans.map((releases, index) => planFile(`plan-${index}`, releases)),
  );
}

/** Dependencies first. Those in one cycle or fixed group have no order, and go together. */
export function releaseOrder({ versions, edges, fixed }): string[][] {
  const pairs = [
    ...edges.map(({ from, to }) => [from, to]),
    ...fixed.flatMap(([a, b]) => [
      [a, b],
      [b, a],
    ]),
  ];
  const reach = (name) => {
    const reached = new Set([name]);
    for (const one of reached) for (const [from, to] of pairs) if (from === one) reached.add(to);
    return reached;
  };
  const names = Object.keys(versions).sort((a, b) => reach(a).size - reach(b).size);
  return names
    .map((name) => names.filter((other) => reach(name).has(other) && reach(other).has(name)))
    .filter(([first], index) => first === names[index]);
}
