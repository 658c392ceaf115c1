import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { checkLaws, nodesOf, stateOf } from "../support/documents.js";
import { edits, isRefused, REFUSAL_CAPS } from "../support/edits.js";
import { pages } from "../support/pages.js";
import { runs } from "../support/runs.js";
import { contexts, soup } from "../support/soup.js";
import { Tally } from "../support/tally.js";

const ENDINGS = [
  "",
  "",
  "",
  "",
  "</body>\n</html>\n",
  "<!--open",
  "<i title='open",
  "&am",
  "\r",
  "<",
  "<plaintext>x",
];
const inputs = fc.tuple(soup(), fc.constantFrom(...ENDINGS)).map((parts) => parts.join(""));

/** Makes the edits, and checks after each the laws, the events and the positions; then undoes and redoes them. */
function play(input, options, calls, tally) {
  const doc = HTMLDocument.parse(input, options);
  expect(doc.toHTML()).toBe(input);
  const states = [stateOf(doc)];
  const nodes = nodesOf(doc);
  const offsets = [0, 1, 2, 3, 5, 8, 13].map((step) => Math.floor((doc.length * step) / 13));
  const positions = offsets.map((offset) => doc.createPosition(offset));
  let shadow = doc.getText();
  let steps = 0;
  doc.addChangeListener(({ type, offset, length, text }) => {
    if (type === "insert") shadow = shadow.slice(0, offset) + text + shadow.slice(offset);
    if (type === "remove") shadow = shadow.slice(0, offset) + shadow.slice(offset + length);
    steps++;
  });
  for (const call of calls) {
    steps = 0;
    if (isRefused(doc, call, tally)) expect(steps).toBe(0);
    if (steps === 0) expect(stateOf(doc)).toEqual(states.at(-1));
    else states.push(stateOf(doc));
    expect(shadow).toBe(doc.getText());
    checkLaws(doc, options);
  }
  for (const state of states.slice(0, -1).reverse()) {
    expect(doc.undo()).toBe(true);
    expect(stateOf(doc)).toEqual(state);
  }
  expect(doc.undo()).toBe(false);
  expect(nodesOf(doc).every((node, index) => node === nodes[index])).toBe(true);
  expect(positions.map(({ offset }) => offset)).toEqual(offsets);
  checkLaws(doc, options);
  while (doc.redo());
  expect(stateOf(doc)).toEqual(states.at(-1));
  expect(shadow).toBe(doc.getText());
}

describe("under random edits, the laws hold and undo restores everything", () => {
  const calls = fc.array(edits, { minLength: 1, maxLength: 6 });

  it("in pages of tag soup", () => {
    const tally = new Tally();
    const property = fc.property(inputs, fc.boolean(), calls, (input, scripting, list) =>
      play(input, { scripting }, list, tally),
    );
    fc.assert(property, runs(300));
    tally.expectAtMost(REFUSAL_CAPS);
  });

  it("in fragments, with a context and without", () => {
    const tally = new Tally();
    const context = fc.option(contexts, { nil: undefined, freq: 2 });
    const property = fc.property(inputs, context, calls, (input, context, list) =>
      play(input, { context, fragment: true }, list, tally),
    );
    fc.assert(property, runs(150));
    tally.expectAtMost(REFUSAL_CAPS);
  });

  it("in real pages", () => {
    const tally = new Tally();
    const small = pages.filter((page) => page.bytes().length < 40_000);
    const property = fc.property(fc.nat(small.length - 1), calls, (index, list) =>
      play(small[index].text(), {}, list, tally),
    );
    fc.assert(property, { ...runs(10), endOnFailure: true });
    tally.expectAtMost(REFUSAL_CAPS);
  });

  it("when the first use of offsets comes after the edits", () => {
    const tally = new Tally();
    const markupEdits = edits.filter(([, first]) => "element" in first || "node" in first);
    const property = fc.property(inputs, fc.array(markupEdits, { maxLength: 4 }), (input, list) => {
      const doc = HTMLDocument.parse(input);
      for (const call of list) isRefused(doc, call, tally);
      checkLaws(doc);
      while (doc.undo());
      expect(stateOf(doc)).toEqual(stateOf(HTMLDocument.parse(input)));
    });
    fc.assert(property, runs(150));
    tally.expectAtMost(REFUSAL_CAPS);
  });
});
