import { afterAll, beforeAll, describe, expect, it } from "vitest";
import * as tagwright from "../../../src/index.js";
import { describeWithChromium } from "../../support/chromium.js";
import { JOBS, judgePages } from "../../support/page-jobs.js";
import { pages } from "../../support/pages.js";
import { openScriptingBrowser } from "../../support/scripting-browser.js";

/** The first letters of the names of pages that each have another kind of trouble. */
const AWKWARD = [
  ...["176f30", "2dbf7c", "06ed0a", "e30bf7"], // A `noscript` that ends the head early.
  ...["3583db", "173cb8", "a3ff07", "4063d3", "c6bb93"], // Content before the doctype, or on the wrong side of `</head>`.
  ...["810434", "c3a743", "cd65a1", "1bbc7f", "5c83c2"], // Content after `</body>`.
  ...["952fa4", "0339f4", "44b210", "56671a", "88fe82", "c1b8e0", "cddf37"], // Formatting that is reopened.
  ...["908eb4", "a7d875"], // Content that a table pushes out.
];

// All pages take too long for every run. PAGE=all takes them all, as the benchmark does, and PAGE=810434 those
// whose names begin so. JOB=scripts,head runs only those jobs.
const { JOB, PAGE } = process.env;
const jobs = JOB?.split(",") ?? Object.keys(JOBS);
const chosen = pages.filter(({ name }, index) =>
  PAGE ? PAGE === "all" || name.startsWith(PAGE) : index % 26 === 0 || AWKWARD.includes(name.slice(0, 6)),
);

/** These would have to write the end tag of an `<a/>`, an `<esi:include />` or the like, at a place that is a guess. */
const REFUSED = ["952fa4 afterLinks", "0873e7 bodyEnd", "908eb4 bodyEnd"];

function expectNoFault(results, job, faultOf) {
  const ofJob = results.filter((result) => result.job === job);
  const faults = ofJob
    .filter(faultOf)
    .map((result) => `${result.page.slice(0, 8)}, ${job}: ${faultOf(result)}`);
  expect(ofJob.length).toBeGreaterThan(0);
  expect(faults.length, `${faults.slice(0, 8).join("\n")}\npages with a fault`).toBe(0);
}

describeWithChromium("everyday jobs on real pages", () => {
  let browser;
  let results;
  beforeAll(async () => {
    browser = await openScriptingBrowser();
    results = await judgePages(tagwright, chosen, jobs, browser);
  }, 600_000);
  afterAll(() => browser?.close());

  describe.each(jobs)("%s", (job) => {
    it("is refused only for a guessed end, and drops, moves and repeats nothing", () => {
      expectNoFault(results, job, ({ page, verdict, fault }) => {
        if (!REFUSED.includes(`${page.slice(0, 6)} ${job}`)) return fault && `${verdict}: ${fault}`;
        return !/ignores the slash/.test(fault) && `not refused, but ${verdict}`;
      });
    });

    it("gives the intended result in Chromium with scripting on", () => {
      expectNoFault(results, job, ({ inBrowser }) => inBrowser);
    });
  });

  it("makes the browser ask for nothing", () => {
    expect(browser.requests).toEqual([]);
  });
});
