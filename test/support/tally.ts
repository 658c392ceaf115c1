import assert from "node:assert/strict";
import { UsageError } from "../../src/index.js";

/** A count is over its cap if cases that were excused at just that rate would reach it this seldom. */
const CHANCE = 1e-4;

/** Soup has a tag such as `<b/>` in every other page. Edits that rest on its end are refused, under a cap of their own. */
const OPEN_SLASH = { message: /ignores the slash/, cap: 0.05 };

/**
 * Counts, by kind, the cases that a property excuses from its check: those that were refused, skipped or
 * rewritten. A property that may excuse any number of them passes whatever the product does.
 */
export class Tally {
  #kinds = new Map();
  #strict;
  #slashes = { kind: "refused at an open slash", cases: 0, excused: 0, cap: OPEN_SLASH.cap };

  /** A `strict` tally also fails if a kind has so few cases that twice its cap would still pass for chance. */
  constructor({ strict = false } = {}) {
    this.#strict = strict;
  }

  /** Counts one case, and gives `excused` back. */
  count(kind, excused) {
    const counts = this.#kinds.get(kind) ?? { cases: 0, excused: 0 };
    this.#kinds.set(kind, { cases: counts.cases + 1, excused: counts.excused + Number(excused) });
    return excused;
  }

  /** Makes a call, and says whether it was refused. Any error but a `UsageError` is thrown on. */
  refuses(kind, call) {
    this.#slashes.cases++;
    try {
      call();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const isAtSlash = OPEN_SLASH.message.test(error.message);
      this.#slashes.excused += Number(isAtSlash);
      this.count(kind, !isAtSlash);
      return true;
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
    if (process.env.TALLY) console.log([...rows, this.#slashes].map(describeRow).sort().join("\n"));
    assert.ok(
      cases > 0 && isOver({ cases, excused: cases, cap }),
      `${cases} cases are too few to break a cap`,
    );
    const over = [...rows, this.#slashes].filter(isOver).map(describeRow);
    assert.ok(over.length === 0, `too many cases were excused:\n${over.join("\n")}`);
    const thin = rows.filter((row) => this.#strict && row.cases < casesNeeded(row.cap));
    const needs = thin.map((row) => `${describeRow(row)} needs ${casesNeeded(row.cap)} cases`);
    assert.ok(thin.length === 0, `too few cases for a cap to mean something:\n${needs.join("\n")}`);
  }
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;

const describeRow = ({ kind, cases, excused, cap }) =>
  `${kind}: ${excused} of ${cases} (${percent(excused / cases)}, cap ${percent(cap)})`;

function isOver({ cases, excused, cap }) {
  return excused / cases > cap && cases > casesToTell(excused / cases, cap);
}

/** Enough to catch twice the cap, or for a large cap, half of the cases that it leaves. About 24 / cap. */
export const casesNeeded = (cap) =>
  cap === 0 ? 1 : Math.ceil(casesToTell(Math.min(2 * cap, (1 + cap) / 2), cap));

/** How many cases it takes to tell a share from the cap, by Chernoff's bound on the binomial distribution's tail. */
function casesToTell(share, cap) {
  const term = (seen, expected) => (seen === 0 ? 0 : seen * Math.log(seen / expected));
  return -Math.log(CHANCE) / (term(share, cap) + term(1 - share, 1 - cap));
}
