// How often edits of tag soup are refused. The properties that judge results are too slow to make enough calls for that.
import fc from "fast-check";
import { it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { edits, isRefused, REFUSAL_CAPS } from "../../support/edits.js";
import { hardSoup, noscriptSoup } from "../../support/hard-soup.js";
import { runs } from "../../support/runs.js";
import { soup } from "../../support/soup.js";
import { casesNeeded, Tally } from "../../support/tally.js";
import { argumentsOf, choices, counterparts, editOf, refusalCap } from "./cases.js";
import { METHODS } from "./judge.js";
import { study } from "./places.js";

/** Makes at least `count` calls of one method, and gives for each whether it was refused. */
function refusalsOf(method, inputs, count, tally = new Tally()) {
  const refusals = [];
  for (let seed = fc.readConfigureGlobal().seed; refusals.length < count; seed += 1000) {
    for (const [input, choice] of fc.sample(fc.tuple(inputs, choices(method)), { seed, numRuns: 100 })) {
      const [page, doc] = [study(input), HTMLDocument.parse(input)];
      const edit = editOf(page, method, choice);
      const nodes = edit && counterparts(page, doc);
      if (nodes === undefined) continue;
      refusals.push(
        tally.refuses(method, () => doc[method](...argumentsOf(edit, (node) => nodes.get(node)))),
      );
    }
  }
  return refusals;
}

it.each([
  ["hard soup", hardSoup, 2],
  ["soup that is full of noscript", noscriptSoup, 5],
])("each method is seldom refused in %s", (_, inputs, law) => {
  const tally = new Tally({ strict: true });
  // An attribute is refused once in thousands, and that would take as many calls as all the others.
  const methods = METHODS.filter((method) => !method.endsWith("Attribute"));
  for (const method of methods) {
    refusalsOf(method, inputs, runs(casesNeeded(refusalCap(law, method))).numRuns, tally);
  }
  tally.expectAtMost(Object.fromEntries(methods.map((method) => [method, refusalCap(law, method)])));
});

it("at most 6% of all edits of hard soup are refused, for whatever reason", () => {
  const tally = new Tally({ strict: true });
  for (const method of METHODS)
    for (const refused of refusalsOf(method, hardSoup, runs(200).numRuns)) tally.count("refused", refused);
  tally.expectAtMost(0.06);
});

it("edits that are aimed at random stay within their caps", () => {
  const tally = new Tally({ strict: true });
  const wanted = new Map(
    Object.entries(REFUSAL_CAPS).map(([method, cap]) => [method, casesNeeded(cap) + 20]),
  );
  const pages = fc.sample(soup(), 2000);
  for (const [at, call] of fc.sample(edits, 26_000).entries()) {
    const [method] = call;
    if (wanted.get(method) === 0) continue;
    wanted.set(method, wanted.get(method) - 1);
    isRefused(HTMLDocument.parse(pages[at % pages.length]), call, tally);
  }
  tally.expectAtMost(REFUSAL_CAPS);
});
