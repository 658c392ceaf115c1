import fc from "fast-check";

// Property tests are seeded, so a run is repeatable. `npm run fuzz` sets these to search further, and then
// gives up on shrinking a failure after a while: for a large document that can outlast the whole budget.
const { FUZZ_SEED, FUZZ_SCALE } = process.env;
fc.configureGlobal({
  seed: Number(FUZZ_SEED ?? 20_261_220),
  interruptAfterTimeLimit: FUZZ_SCALE === undefined ? undefined : Number(FUZZ_SCALE) * 15_000,
  markInterruptAsFailure: true,
});
