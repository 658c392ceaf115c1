import assert from "node:assert/strict";
import { Session } from "node:inspector/promises";

// V8 counts the blocks of only those functions that it compiles after this, so it comes before the library is
// loaded. `setup.ts` sees to that for each test file whose name ends in `growth.test.ts`.
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const { TextParser } = await import("../../src/parser/internal.js");

const SOURCE = new URL("../../src/", import.meta.url).href;

/** Linear work grows 4 times and quadratic work 16 times. This leaves room for a logarithm. */
const MOST_GROWTH = 5;

/**
 * The work that a job does, which is the same on any machine: `parsed` is the characters given to a parser, and
 * `steps` how often a function, branch or loop body of the library or a dependency ran. Work inside one call of a
 * built-in, such as `indexOf` or a regular expression, is not seen.
 */
export async function workOf(job) {
  const { write } = TextParser.prototype;
  let parsed = 0;
  TextParser.prototype.write = function (text) {
    parsed += text.length;
    write.call(this, text);
  };
  try {
    await session.post("Profiler.takePreciseCoverage");
    await job();
    return { parsed, steps: stepsIn((await session.post("Profiler.takePreciseCoverage")).result) };
  } finally {
    TextParser.prototype.write = write;
  }
}

function stepsIn(scripts) {
  let steps = 0;
  for (const { url, functions } of scripts) {
    const own = url.startsWith(SOURCE);
    if (!own && (!url.includes("/node_modules/") || url.includes("vitest"))) continue;
    for (const { functionName, ranges, isBlockCoverage } of functions) {
      const blind = own && !isBlockCoverage && ranges[0].count > 0;
      assert.ok(!blind, `loops in ${functionName} cannot be counted; end the file's name in growth.test.ts`);
      for (const { count } of ranges) steps += count;
    }
  }
  return steps;
}

/**
 * Fails if a job's work grows faster than its size, from `size` to four times that. `prepare(size)` does what is
 * not to be counted, and gives the job.
 */
export async function expectLinear(prepare, size = 500) {
  // Work that is done only once, such as decoding the DTD, would make the smaller job look larger.
  await prepare(size)();
  const small = await workOf(prepare(size));
  const large = await workOf(prepare(4 * size));
  assert.ok(small.steps > 0, "the job did no work in the library");
  for (const measure of ["parsed", "steps"]) {
    assert.ok(
      large[measure] <= MOST_GROWTH * small[measure],
      `${measure} grew from ${small[measure]} to ${large[measure]} for 4 times the size`,
    );
  }
}
