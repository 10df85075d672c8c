// Properties are seeded and quick. FUZZ_SECONDS runs each one that long, from a new seed.
const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
require('fast-check').configureGlobal(
  seconds > 0
    ? { numRuns: Number.MAX_SAFE_INTEGER, interruptAfterTimeLimit: seconds * 1000 }
    : { seed: 1, numRuns: 200 },
);
