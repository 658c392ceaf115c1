import { defineConfig } from "vitest/config";

// `npm run fuzz` sets a seed, and runs only the property tests, for as long as they take.
const fuzzing = process.env.FUZZ_SEED !== undefined;

export default defineConfig({
  test: {
    include: [fuzzing ? "test/**/*.property.test.ts" : "test/**/*.test.ts"],
    maxWorkers: "100%",
    setupFiles: ["test/support/setup.ts"],
    testTimeout: fuzzing ? 0 : 120_000,
  },
});
