import fc from "fast-check";
import { expect } from "vitest";

// Property tests are seeded, so a run is repeatable. `npm run fuzz` sets these to search further, and then
// gives up on shrinking a failure after a while: for a large document that can outlast the whole budget.
const { FUZZ_SEED, FUZZ_SCALE } = process.env;
fc.configureGlobal({
  seed: Number(FUZZ_SEED ?? 20_261_220),
  interruptAfterTimeLimit: FUZZ_SCALE === undefined ? undefined : Number(FUZZ_SCALE) * 40_000,
  markInterruptAsFailure: true,
});

// Counting work must begin before the test file loads the library.
if (expect.getState().testPath.endsWith("growth.test.ts")) await import("./work.js");
