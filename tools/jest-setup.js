// Properties are seeded and quick. FUZZ_SECONDS runs each one that long, from a new seed.
/* global expect, jest */
const fc = require('fast-check');

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);

function reportRuns(details) {
  if (details.failed) {
    throw new Error(fc.defaultReportMessage(details), { cause: details.errorInstance });
  }
  process.stderr.write(`${expect.getState().currentTestName}: ${details.numRuns} runs\n`);
}

fc.configureGlobal(
  seconds > 0
    ? {
        numRuns: Number.MAX_SAFE_INTEGER,
        interruptAfterTimeLimit: seconds * 1000,
        reporter: reportRuns,
      }
    : { seed: 1, numRuns: 200 },
);
if (seconds > 0) jest.setTimeout((seconds + 300) * 1000);
