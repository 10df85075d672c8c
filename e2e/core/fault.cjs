// A preload that breaks vp at its FAULT_STEP-th change to the disk, in the way that FAULT names.
const fs = require('node:fs');

const { FAULT, FAULT_STEP } = process.env;
const { writeSync } = fs;
let steps = 0;

const CHANGES = {
  openSync: (_, flags) => /[wa]/.test(flags),
  writeSync: (descriptor) => descriptor > 2,
  ...Object.fromEntries(
    ['fchmod', 'rename', 'unlink', 'rmdir', 'mkdir'].map((name) => [`${name}Sync`, () => true]),
  ),
};

for (const [name, isChange] of Object.entries(CHANGES)) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (!isChange(...args) || ++steps !== Number(FAULT_STEP)) return real(...args);
    writeSync(2, `struck at ${name}\n`);
    if (name === 'writeSync') real(args[0], args[1].subarray(0, args[1].length / 2));
    if (FAULT === 'kill') process.kill(process.pid, 'SIGKILL');
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  };
}
