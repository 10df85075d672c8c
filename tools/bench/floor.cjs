// The floor: only the reads and writes that a command cannot avoid, on the generated workspace.
const fs = require('node:fs');

const read = (file) => fs.readFileSync(file, 'utf8');
const command = process.argv[2];

read('vp.yaml');
const plans = fs.readdirSync('.version-plans').map((name) => `.version-plans/${name}`);
const names = new Set(plans.flatMap((plan) => read(plan).match(/p\d{5}/g)));

if (command === 'check') {
  const diff = ['diff', '--name-only', '--no-renames', '-z', 'main...HEAD'];
  require('node:child_process').execFileSync('git', diff, { maxBuffer: Infinity });
} else {
  for (const name of names) {
    const file = `packages/${name}/package.json`;
    const text = read(file);
    if (command === 'apply') fs.writeFileSync(file, text.replace('1.2.3', '1.2.4'));
  }
  if (command === 'apply') for (const plan of plans) fs.unlinkSync(plan);
}
fs.writeSync(1, [...names].join('\n'));
