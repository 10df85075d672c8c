// Holds vp's reading of ranges to that of the tools that install by them.
import { fits, parseVersion } from '@vp/core/versions';
import fc from 'fast-check';
import { lines } from '../support/files';
import { Repo } from '../support/repo';
import { testWith } from '../support/tools';

const join = (separator, ...parts) => fc.tuple(...parts).map((texts) => texts.join(separator));
const numbers = (minLength, maxLength = minLength) =>
  fc.array(fc.nat(2), { minLength, maxLength }).map((parts) => parts.join('.'));
const oneOf = fc.constantFrom;
const rangeOf = (clause) => fc.oneof(clause, join(', ', clause, clause));
const sample = (range, version, numRuns) => fc.sample(fc.tuple(range, version), { numRuns });

const PACKAGING = lines(
  'import json, sys',
  'try: from packaging.specifiers import SpecifierSet',
  'except ImportError: from pip._vendor.packaging.specifiers import SpecifierSet',
  'cases = json.load(sys.stdin)',
  'print(json.dumps([SpecifierSet(r).contains(v, prereleases=True) for r, v in cases]))',
);

testWith('python3')("specifiers admit what Python's packaging admits", async () => {
  const suffix = oneOf('', '', '', 'a1', '-beta.0', 'RC1', '.dev0', 'rc1.dev0');
  const clause = fc.oneof(
    join('', oneOf('==', '!=', '<', '<=', '>', '>= ', '>=v'), numbers(1, 4), suffix),
    join('', oneOf('>=', '<=', '==', '>=1!'), numbers(1, 3), oneOf('.post1', '-1')),
    join('', oneOf('~='), numbers(2, 4), oneOf('', 'a1', '.dev0')),
    join('', oneOf('==', '!='), numbers(1, 3), oneOf('.*')),
  );
  const version = join('', numbers(3), oneOf('', '', 'a1', 'b0', 'rc1', 'rc2', '.dev0'));
  const cases = sample(rangeOf(clause), version, 5000);

  const input = JSON.stringify(cases);
  const answers = JSON.parse(await new Repo().must('python3', ['-c', PACKAGING], { input }));

  expect(new Set(answers)).toEqual(new Set([true, false]));
  const ours = ([range, text]) => fits(range, 'python', parseVersion(text));
  expect(cases.filter((pair, index) => ours(pair) !== answers[index])).toEqual([]);
});

testWith('cargo')('ranges admit what cargo admits', async () => {
  const operator = oneOf('', '', '^', '~', '=', '>', '>= ', '<', '<=');
  const clause = fc.oneof(
    join('', operator, numbers(1, 3)),
    join('', operator, numbers(3), oneOf('', '-rc.1')),
    join('', numbers(1, 2), oneOf('.*')),
  );
  const version = join('', numbers(3), oneOf('', '', '-rc.1', '-rc.2'));
  const cases = sample(rangeOf(clause), version, 600);

  const crate = (folder, name, number) => ({
    [`${folder}/Cargo.toml`]: `package = { name = "${name}", version = "${number}" }\nlib.path = "x"\n`,
  });
  const ours = ([range, text]) => fits(range, 'cargo', parseVersion(text));
  const judge = async (some) => {
    const repo = new Repo(
      Object.assign({}, ...some.map(([, text], index) => crate(`c${index}`, `c${index}`, text))),
    );
    const wanted = some.map(([range], n) => `c${n} = { path = "c${n}", version = "${range}" }`);
    repo.write({
      'Cargo.toml': crate('', 'app', '1.0.0')['/Cargo.toml'] + lines('[dependencies]', ...wanted),
    });
    return repo.run('cargo', ['generate-lockfile', '--offline']);
  };

  expect(await judge(cases.filter(ours))).toMatchObject({ exitCode: 0 });
  // Cargo stops at the first range that fails, so these take a run each. The near misses tell most.
  const isNear = ([range, text]) => range.includes(text.slice(0, 3));
  for (const pair of cases.filter((one) => !ours(one) && isNear(one)).slice(0, 40))
    expect([pair, (await judge([pair])).stderr]).toEqual([
      pair,
      expect.stringMatching(/to select/),
    ]);
});
