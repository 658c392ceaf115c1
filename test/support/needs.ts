import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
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

/** The path of something that `.ci/run` unpacks for the tests, such as "sitemap/schema", or null if it is not there. */
export function unpacked(name) {
  const path = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "tagwright", name);
  return existsSync(path) ? path : null;
}
