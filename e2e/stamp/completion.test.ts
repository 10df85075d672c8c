// Each script runs in its real shell. Bash and zsh get a terminal, and a real press of Tab.
import { Repo } from '../support/repo';
import { testWith } from '../support/tools';
import { codeIn, REFERENCE, rowOf, vpOnPath } from './support';

/** The line that the manual gives for a shell's startup file. */
const loadIn = (shell: string) => codeIn(rowOf(REFERENCE, shell)[0])[0];

const component = (name: string) =>
  `  ${JSON.stringify(name)}: { paths: ["**"], version: { file: VERSION } }\n`;

function project() {
  const repo = new Repo({
    'vp.yaml': `components:\n${['agent', '@acme/ui', 'lib:core', 'my $(app)'].map(component).join('')}`,
    'other/vp.yaml': `components:\n${component('elsewhere')}`,
    'notes.tmpl': '',
  });
  const env = { ...vpOnPath(), HOME: repo.root };
  return {
    repo,
    env: { ...env, TERM: 'vt100', POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' },
  };
}

/** What is typed after `vp`, and the last word once Tab is pressed. */
const CASES = {
  em: 'emit',
  'emit py': 'python',
  'tag --cr': '--create',
  'tag --component ag': 'agent',
  'tag --component=ag': '--component=agent',
  'version lib:c': 'lib:core',
  'version my': 'my $(app)',
  'version "my': 'my $(app)',
  '-C other version el': 'elsewhere',
  'emit -f not': 'notes.tmpl',
};
const POSIX_CASES = { ...CASES, 'version @ac': '@acme/ui', "version 'my": 'my $(app)' };

// The function takes the place of vp when a line is run, but not for the script's `command vp`.
const RECORD = `vp() { for last; do :; done; printf '%s\\n' "$last" >> completed; }`;

/** Zsh's own pseudo-terminal types each line into an interactive shell. */
async function typeInto(shell: string, setUp: string) {
  const { repo, env } = project();
  repo.write({ 'set-up': `${setUp}\n${RECORD}\n: > completed\n` });
  const driver = `zmodload zsh/zpty
zpty shell ${shell}
await() { repeat 6000 { while zpty -rt shell _; do :; done; eval $1 && return; sleep 0.02 }; exit 1 }
zpty -w shell 'source ./set-up'
await '[[ -e completed ]]'
for typed; do
  zpty -w shell "vp $typed"$'\\t'
  (( ++count ))
  await '(( $(wc -l < completed) == count ))'
done
zpty -d shell`;
  await repo.must('zsh', ['-fc', driver, 'driver', ...Object.keys(POSIX_CASES)], { env });
  expect(repo.read('completed').trimEnd().split('\n')).toEqual(Object.values(POSIX_CASES));
}

testWith('bash', 'zsh')('bash', () => typeInto('bash --norc -i', loadIn('bash')));

testWith('zsh')('zsh', () =>
  typeInto('zsh -fi', `autoload compinit; compinit -uD; ${loadIn('zsh, after `compinit`')}`),
);

testWith('fish')('fish', async () => {
  const { repo, env } = project();
  const script = `${loadIn('fish')}
for typed in $argv; complete --do-complete "vp $typed" | cut -f 1; end`;
  const offered = await repo.must(
    'fish',
    ['--no-config', '-c', script, '--', ...Object.keys(POSIX_CASES)],
    { env },
  );
  expect(offered.trimEnd().split('\n')).toEqual(Object.values(POSIX_CASES));
});

testWith('pwsh', 'sh')('PowerShell', async () => {
  const { repo, env } = project();
  repo.write({
    'try.ps1': `${loadIn('PowerShell')}
foreach ($typed in Get-Content typed) {
  (TabExpansion2 "vp $typed" "vp $typed".Length).CompletionMatches.ListItemText
}`,
    typed: Object.keys(CASES).join('\n'),
  });
  const offered = await repo.must('pwsh', ['-NoProfile', '-File', 'try.ps1'], { env });
  expect(offered.trimEnd().split(/\r?\n/)).toEqual(Object.values(CASES));
});

test.each([[[]], [['tcsh']]])('vp completion %j is a usage error', async (args) => {
  expect(await new Repo().vp('completion', ...args)).toMatchObject({ exitCode: 2, stdout: '' });
});
