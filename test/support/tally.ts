import assert from "node:assert/strict";
import { UsageError } from "../../src/index.js";

/** A count is over its cap if cases that were excused at just that rate would reach it this seldom. */
const CHANCE = 1e-4;

/**
 * Counts, by kind, the cases that a property excuses from its check: those that were refused, skipped or
 * rewritten. A property that may excuse any number of them passes whatever the product does.
 */
export class Tally {
  #kinds = new Map();

  /** Counts one case, and gives `excused` back. */
  count(kind, excused) {
    const counts = this.#kinds.get(kind) ?? { cases: 0, excused: 0 };
    this.#kinds.set(kind, { cases: counts.cases + 1, excused: counts.excused + Number(excused) });
    return excused;
  }

  /** Makes a call, and says whether it was refused. Any error but a `UsageError` is thrown on. */
  refuses(kind, call) {
    try {
      call();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      return this.count(kind, true);
    }
    return this.count(kind, false);
  }

  /**
   * Fails if a kind is excused more often than its cap, or all kinds together more often than theirs add up to.
   * `caps` is one share from 0 to 1, or a share for each kind. Chance is allowed for, so the same caps serve any
   * seed, and bind more tightly the more runs there are. `TALLY=1` prints the counts.
   */
  expectAtMost(caps) {
    const rows = [...this.#kinds].map(([kind, counts]) => {
      const cap = typeof caps === "number" ? caps : caps[kind];
      assert.ok(cap >= 0 && cap < 1, `${kind} needs a cap below 1`);
      return { kind, ...counts, cap };
    });
    const sum = (part) => rows.reduce((total, row) => total + part(row), 0);
    const cases = sum((row) => row.cases);
    const cap = sum((row) => row.cap * row.cases) / cases;
    if (rows.length > 1) rows.push({ kind: "all", cases, excused: sum((row) => row.excused), cap });
    if (process.env.TALLY) console.log(rows.map(describeRow).sort().join("\n"));
    assert.ok(
      cases > 0 && isOver({ cases, excused: cases, cap }),
      `${cases} cases are too few to break a cap`,
    );
    const over = rows.filter(isOver).map(describeRow);
    assert.ok(over.length === 0, `too many cases were excused:\n${over.join("\n")}`);
  }
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;

const describeRow = ({ kind, cases, excused, cap }) =>
  `${kind}: ${excused} of ${cases} (${percent(excused / cases)}, cap ${percent(cap)})`;

/** By Chernoff's bound on the tail of the binomial distribution. */
function isOver({ cases, excused, cap }) {
  const share = excused / cases;
  const term = (seen, expected) => (seen === 0 ? 0 : seen * Math.log(seen / expected));
  return share > cap && Math.exp(-cases * (term(share, cap) + term(1 - share, 1 - cap))) < CHANCE;
}
