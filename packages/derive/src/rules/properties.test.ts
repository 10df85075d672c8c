import fc from 'fast-check';
import semver from 'semver';
import { history } from '../testing/model';

const small = fc.nat(3);
const numbers = fc.tuple(small, small, small).map((three) => three.join('.'));
const awkward = fc.string({ unit: fc.constantFrom(...'007aZ._-+é😀'), minLength: 1, maxLength: 5 });

const branch = fc.oneof(
  fc.constantFrom('main', 'develop', 'hotfix/a', 'support/1', 'pull/7/merge', 'feature/a', 'topic'),
  numbers.map((version) => `release/${version}`),
  awkward.map((name) => `feature/${name}`),
);
const releaseTag = numbers.map((version) => `v${version}`);
const preRelease = fc.oneof(fc.constantFrom('alpha.2', 'beta.1', 'ci.3', 'rc1', '4'), awkward);
const anyTag = fc.oneof(
  releaseTag,
  fc.tuple(releaseTag, preRelease).map((two) => two.join('-')),
);
const message = fc.constantFrom(
  'Tidy',
  'fix: x',
  'feat: x',
  'feat!: x',
  'x +semver: minor',
  'x +semver: skip',
);

const pastSteps = fc.array(
  fc.oneof(
    { weight: 3, arbitrary: message.map((text) => `commit ${text}`) },
    { weight: 2, arbitrary: branch.map((name) => `on ${name}`) },
    { weight: 2, arbitrary: branch.map((name) => `merge ${name}`) },
    anyTag.map((name) => `tag ${name}`),
  ),
  { maxLength: 25, size: 'max' },
);

const config = fc
  .record(
    {
      mode: fc.constantFrom('ContinuousDelivery', 'ContinuousDeployment', 'Mainline'),
      'mainline-increment': fc.constantFrom('Aggregate', 'EachCommit'),
      'commit-message-incrementing': fc.constantFrom('Enabled', 'Disabled', 'MergeMessageOnly'),
      'next-version': anyTag.map((tag) => tag.slice(1)),
      'base-version': anyTag.map((tag) => tag.slice(1)),
      'continuous-delivery-fallback-tag': awkward,
      branches: fc.record({
        feature: fc.record({ tag: awkward.map((text) => `${text}{BranchName}`) }),
      }),
    },
    { requiredKeys: [] },
  )
  .map((fields) => JSON.stringify(fields));

test('every version is valid SemVer', async () => {
  await fc.assert(
    fc.asyncProperty(pastSteps, config, async (steps, yaml) => {
      const variables = await history(steps.join(';')).variables(yaml);
      for (const name of ['MajorMinorPatch', 'SemVer', 'FullSemVer', 'InformationalVersion']) {
        expect(semver.valid(variables[name])).toBe(variables[name].split('+')[0]);
      }
    }),
  );
});

const expectNotLower = (before, after) =>
  expect([before, after].sort(semver.compare)).toEqual([before, after]);

test('on a branch without merges, a new commit never lowers the version', async () => {
  const work = fc.array(message, { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(pastSteps, config, work, async (steps, yaml, messages) => {
      // It starts on an untagged commit: a tag may say anything, and stands as it is.
      const model = history(`${steps.join(';')}; commit`);
      let before = await model.variables(yaml);
      for (const text of messages) {
        const after = await model.run(`commit ${text}`).variables(yaml);
        expectNotLower(before.SemVer, after.SemVer);
        before = after;
      }
    }),
  );
});

test('nor does the first commit after a release, unless it is skipped', async () => {
  const unskipped = message.filter((text) => !text.includes('skip'));
  await fc.assert(
    fc.asyncProperty(pastSteps, config, unskipped, async (steps, yaml, text) => {
      const model = history(`${steps.join(';')}; commit`);
      const { MajorMinorPatch: released } = await model.variables(yaml);
      const after = await model.run(`tag v${released}; commit ${text}`).variables(yaml);
      expectNotLower(released, after.SemVer);
    }),
  );
});
