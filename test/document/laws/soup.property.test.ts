import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { hardSoup, noscriptSoup } from "../../support/hard-soup.js";
import { runs } from "../../support/runs.js";
import { Tally } from "../../support/tally.js";
import { argumentsOf, choices, counterparts, editOf, labelOf, refusalCap } from "./cases.js";
import { judge, METHODS } from "./judge.js";
import { hasFramesOnlyWithScripts, study } from "./places.js";

/** The share of cases that may have no target, a tree on which parse5 and the document differ, or two outlines. */
const skipCap = (method) => (method === "removeAttribute" ? 0.45 : 0.12);
/** The share of edits that may be at an edge with no written tag, of which law 4 says nothing. */
const UNMARKED = 0.75;

/** These put nothing new at a place, so law 2 says all there is about where they act. */
const PLACELESS = ["removeElement", "removeAttribute", "unwrapElement"];

/** A new text is shared out between a CDATA section and the text beside it. The judge looks for it in one piece. */
const PARTLY_CDATA = /<(?:svg|math).*(?:[^>]<!\[CDATA\[|\]\]>(?:[^<]|<!\[))/s;

function check(law: 2 | 4 | 5, method: string, inputs) {
  const tally = new Tally();
  const property = fc.property(inputs, choices(method), (input, choice) => {
    const page = study(input);
    const doc = HTMLDocument.parse(input);
    const edit = editOf(page, method, choice);
    const nodes = edit && counterparts(page, doc);
    const cannotTell = hasFramesOnlyWithScripts(page) || (method === "setText" && PARTLY_CDATA.test(input));
    if (tally.count("skipped", nodes === undefined || cannotTell)) return;
    const laws = judge(page, edit);
    if (law === 4 && tally.count("unmarked", !laws.hasWrittenPlace)) return;
    const refused = tally.refuses("refused", () =>
      doc[method](...argumentsOf(edit, (node) => nodes.get(node))),
    );
    const output = doc.toHTML();
    const fault = refused ? output !== input && "a refused edit changed the source" : laws[law](output);
    if (!fault) return;
    const call = `${method}(${JSON.stringify(argumentsOf(edit, (node) => labelOf(page, node))).slice(1, -1)})`;
    assert.fail(`${call}\n  on    ${JSON.stringify(input)}\n  gives ${JSON.stringify(output)}\n  ${fault}`);
  });
  fc.assert(property, runs(law === 4 ? 300 : 150));
  tally.expectAtMost({ skipped: skipCap(method), unmarked: UNMARKED, refused: refusalCap(law, method) });
}

describe("law 2: an edit touches only its own markup", () => {
  it.each(METHODS)("%s", (method) => check(2, method, hardSoup));
});

describe("law 4: written tags mark the place", () => {
  it.each(METHODS.filter((method) => !PLACELESS.includes(method)))("%s", (method) =>
    check(4, method, hardSoup),
  );
});

describe("law 5: an edit is right with and without scripts", () => {
  it.each(METHODS)("%s", (method) => check(5, method, noscriptSoup));
});
