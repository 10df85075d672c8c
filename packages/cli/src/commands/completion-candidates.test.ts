import { memoryRepo } from '@vp/core/operations/testing/memory';
import { createContext } from '@vp/core/system';
import { rootCommand } from './root';
import { candidates, splitLine } from './completion-candidates';

test.each([
  ['vp ', ['vp', '']],
  ['vp  a', ['vp', 'a']],
  [`vp -t '{{A}} b' "c \\" d" e\\ f `, ['vp', '-t', '{{A}} b', 'c " d', 'e f', '']],
  ['vp "a ', ['vp', 'a ']],
])('%j has the words %j', (line, words) => {
  expect(splitLine(line)).toEqual(words);
});

test.each([
  ['vp em', undefined, ['emit']],
  ['vp help em', undefined, ['emit']],
  ['vp --log-format json em', undefined, ['emit']],
  ['vp emit d', undefined, ['dump', 'dart']],
  ['vp emit dump c-', undefined, ['c-header']],
  ['vp emit --check -o x ru', undefined, ['ruby', 'rust']],
  ['vp emit python ', undefined, []],
  ['vp emit -o ', undefined, []],
  ['vp version patch ', undefined, ['increment', 'decrement']],
  ['vp version --prefix pat', undefined, ['patch']],
  ['vp add api m', undefined, ['major', 'minor']],
  ['vp tag --c', undefined, ['--component', '--create', '--cwd']],
  ['vp tag --log-format q', undefined, ['quiet']],
  ['vp tag --log-format=q', undefined, ['--log-format=quiet']],
  ['vp tag --log-format=q', 'q', ['quiet']],
])('%j, of which the shell replaces %j, offers %j', async (line, tail, words) => {
  const found = await candidates(createContext(), rootCommand, line, tail);
  expect(found.map(({ word }) => word)).toEqual(words);
});

test.each([
  ['a', 'a', String.raw`a\ \$\(b\)\'\"\!é`],
  ['a\\ ', 'a\\ ', String.raw`a\ \$\(b\)\'\"\!é`],
  ['"a', 'a', String.raw`a \$(b)'\""\!"é`],
  ["'a", 'a', String.raw`a $(b)'\''"!é`],
  ["a' ", ' ', String.raw` $(b)'\''"!é`],
])('after %j, bash gets a name that stays text', async (typed, tail, word) => {
  const components = { [`a $(b)'"!é`]: { paths: '**', version: { file: 'VERSION' } } };
  const context = memoryRepo({ 'vp.yaml': JSON.stringify({ components }) }).context();
  const found = await candidates(context, rootCommand, `vp tag --component ${typed}`, tail);
  expect(found).toEqual([{ word }]);
});
