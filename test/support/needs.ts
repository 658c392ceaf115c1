import { describe, it } from "vitest";

/**
 * A suite that needs something from outside the project. Without it the suite skips and says why,
 * except under `.ci/run`, which provides everything, so that a skip there is a failure.
 */
export function describeWith(available, missing, name, suite) {
  if (available) return describe(name, suite);
  describe(name, () => {
    it(`needs ${missing}`, (context) => {
      if (process.env.TAGWRIGHT_REQUIRE_ALL) throw new Error(`missing: ${missing}`);
      context.skip(`missing: ${missing}`);
    });
  });
}
