import { describe, expect, it } from "vitest";
import { UsageError } from "../../src/index.js";
import { Tally } from "./tally.js";

/** From `{ kind: [excused, cases] }`. */
function tallyOf(kinds, options) {
  const tally = new Tally(options);
  for (const [kind, [excused, cases]] of Object.entries(kinds)) {
    for (let index = 0; index < cases; index++) tally.count(kind, index < excused);
  }
  return tally;
}

describe("a tally", () => {
  it("allows for chance, and the less the more cases there are", () => {
    expect(() => tallyOf({ a: [3, 20] }).expectAtMost(0.1)).not.toThrow();
    expect(() => tallyOf({ a: [300, 2000] }).expectAtMost(0.1)).toThrow("a: 300 of 2000");
  });

  it.each([
    ["one kind is always excused", { a: [20, 20], b: [0, 2000] }, "a: 20 of 20"],
    ["rare kinds are all excused", { a: [2, 2], b: [2, 2], c: [2, 2] }, "all: 6 of 6"],
    ["there are too few cases to tell", { a: [0, 2] }, "too few"],
    ["nothing was counted", {}, "too few"],
  ])("fails if %s", (_, kinds, message) => {
    expect(() => tallyOf(kinds).expectAtMost(0.1)).toThrow(message);
  });

  it("that is strict needs enough cases of each kind to catch twice the cap", () => {
    const check = (kinds, cap) => () => tallyOf(kinds, { strict: true }).expectAtMost(cap);
    expect(check({ a: [0, 36] }, 0.03)).toThrow("a: 0 of 36 (0.0%, cap 3.0%) needs 764 cases");
    expect(check({ a: [0, 800], b: [0, 36] }, 0.03)).toThrow("b: 0 of 36");
    expect(check({ a: [24, 800] }, 0.03)).not.toThrow();
    expect(check({ a: [48, 800] }, 0.03)).toThrow("too many");
    expect(check({ a: [0, 100] }, 0.8)).toThrow("too few");
    expect(check({ a: [0, 5] }, 0)).not.toThrow();
  });

  it("fails if a kind has no cap", () => {
    expect(() => tallyOf({ a: [0, 99] }).expectAtMost({ b: 0.1 })).toThrow("a needs a cap");
  });

  it("takes only a UsageError for a refusal", () => {
    const throwing = (error) => () => {
      throw error;
    };
    expect(new Tally().refuses("a", throwing(new UsageError("code", "no")))).toBe(true);
    expect(() => new Tally().refuses("a", throwing(new TypeError("a fault")))).toThrow("a fault");
  });
});
