/** fast-check parameters for `count` quick runs; `npm run fuzz` multiplies them through FUZZ_SCALE. */
export const runs = (count) => ({ numRuns: Math.ceil(count * Number(process.env.FUZZ_SCALE ?? 1)) });
