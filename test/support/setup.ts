import fc from "fast-check";

// Property tests are seeded, so a run is repeatable. `npm run fuzz` sets these to search further.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 20_261_220) });
