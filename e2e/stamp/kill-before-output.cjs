// A preload that kills vp as it is about to put a generated file in place.
const fs = require('node:fs');

const { renameSync } = fs;
fs.renameSync = (from, to) =>
  to.endsWith('about.js') ? process.kill(process.pid, 'SIGKILL') : renameSync(from, to);
