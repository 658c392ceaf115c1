import fc from "fast-check";
import { expect, it } from "vitest";
import { DTD, HTMLDocument } from "../../src/index.js";
import { checkLaws } from "../support/documents.js";
import { throughDocumentAndRewriter } from "../support/doors.js";
import { edits, isRefused } from "../support/edits.js";
import { runs } from "../support/runs.js";
import { Tally } from "../support/tally.js";
import { template } from "./soup.js";

const dtd = DTD.get("jinja").extend('<?tagwright components "/^[A-Z]/">');

const codeIn = (source) => source.match(/\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}/gs) ?? [];

function isWellNested(source) {
  let words = codeIn(source)
    .map((code) => /^\{% (\w+)/.exec(code)?.[1] ?? "")
    .join("");
  for (let before = ""; before !== words; ) {
    before = words;
    words = words.replace(/if(?:else)?endif|forendfor|rawendraw/, "");
  }
  return words === "";
}

it("no edit of a messy template breaks a block, changes code, or fails to read back", () => {
  const tally = new Tally();
  const property = fc.property(template, fc.array(edits, { minLength: 1, maxLength: 3 }), (source, calls) => {
    const doc = HTMLDocument.parse(source, { dtd });
    const known = new Set(codeIn(source));
    for (const call of calls) {
      tally.count("refused", isRefused(doc, call, new Tally()));
      expect(isWellNested(doc.toHTML()), doc.toHTML()).toBe(true);
      expect(codeIn(doc.toHTML()).filter((code) => !known.has(code))).toEqual([]);
    }
    checkLaws(doc, { dtd });
  });
  fc.assert(property, runs(150));
  tally.expectAtMost({ refused: 0.45 });
});

it("nor does an edit by the rewriter break a block or change code", () => {
  const tally = new Tally();
  const selectors = fc.constantFrom("div", "p", "b", "a", "li, td", "table", "script");
  const calls = fc.constantFrom(
    ["remove"],
    ["unwrap"],
    ["rename", "q"],
    ["text", "{"],
    ["after", "%"],
    ["replace", "{"],
  );
  const property = fc.property(template, selectors, calls, (source, selector, [verb, ...values]) => {
    const { rewriter } = throughDocumentAndRewriter(source, { dtd }, [verb, selector, ...values]);
    if (tally.count("refused", rewriter.startsWith("refused: "))) return;
    expect(isWellNested(rewriter), rewriter).toBe(true);
    expect(codeIn(rewriter).filter((code) => !source.includes(code))).toEqual([]);
  });
  fc.assert(property, runs(400));
  tally.expectAtMost({ refused: 0.15 });
});
