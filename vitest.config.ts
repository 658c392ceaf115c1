import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { defineConfig } from "vitest/config";

// `npm run fuzz` sets a seed, and runs only the property tests, for as long as they take.
const fuzzing = process.env.FUZZ_SEED !== undefined;

const files = readdirSync(join(import.meta.dirname, "test"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(fuzzing ? ".property.test.ts" : ".test.ts"))
  .map((name) => `test/${name.replaceAll(sep, "/")}`);

/** Whether a file counts work or changes the library, and so needs its own copy. The others share one, already warm. */
const needsOwnProcess = (file: string): boolean =>
  file.endsWith("growth.test.ts") ||
  /\bvi\.|DTD\.register/.test(readFileSync(join(import.meta.dirname, file), "utf8"));

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [false, true].map((isolate) => ({
      test: {
        name: isolate ? "alone" : "shared",
        isolate,
        include: files.filter((file) => needsOwnProcess(file) === isolate),
        setupFiles: ["test/support/setup.ts"],
        testTimeout: fuzzing ? 0 : 120_000,
      },
    })),
  },
});
