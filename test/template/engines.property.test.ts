// Editing a template and then rendering it gives the tree of rendering it and then editing, or is refused.

import fc from "fast-check";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { describeWith } from "../support/needs.js";
import { runs } from "../support/runs.js";
import { Tally } from "../support/tally.js";
import { dialects } from "./engines/dialects.js";
import { edits, plans } from "./engines/edits.js";
import { hasPHP } from "./engines/programs.js";
import { renderers } from "./engines/renderers.js";
import { templatesIn } from "./engines/templates.js";
import { findAll, outline, treeOfPage } from "./engines/trees.js";

const DATA = [
  { a: true, b: false, rows: [1, 2], word: "w" },
  { a: false, b: true, rows: [1], word: "w" },
  { a: true, b: true, rows: [], word: "w" },
];

const TEMPLATES = { jinja: 25, handlebars: 20, ejs: 25, php: 25, vue: 12, svelte: 12 };

/** An edit that needs an element's end is refused where a branch decides on it, which the templates do often. */
const AT_THE_END = 0.28;

const CAPS = {
  "new attribute": 0.01,
  "whole value": 0.25,
  "part of a value": 0.2,
  "raw value": 0.01,
  removeAttribute: 0.18,
  "text beside code": 0.02,
  insertAfterStart: 0.02,
  insertBeforeStart: 0.06,
  setText: AT_THE_END,
  setInnerHTML: AT_THE_END,
  setOuterHTML: AT_THE_END,
  renameElement: AT_THE_END,
  insertBeforeEnd: AT_THE_END,
  insertAfterEnd: AT_THE_END,
  removeElement: AT_THE_END,
  wrapElement: AT_THE_END,
};

/** The edits of one template that were not refused. */
function editsOf(dtd, { source, elements }, plan, tally) {
  return plan.flatMap(({ kind, at, text: wanted }) => {
    const fitting = elements.filter(({ name }) => edits[kind].fits(name));
    const { key, name, chained } = fitting[at % fitting.length];
    const doc = HTMLDocument.parse(source, { dtd });
    const target = doc.querySelector(`[data-k="${key}"]`);
    expect(target?.name, `element ${key} of ${source}`).toBe(name);
    // In a verbatim block, and in Vue's plain attributes, what looks like code is text.
    const [code] = dialects[dtd].outputs;
    const isText = dtd === "vue" || target.getAttribute("title") === "{{ t }}";
    // Svelte's server escapes the plain attributes of an element with a spread twice, however they are spelled.
    const hasSpread = /^<[^<]*\{\.\.\./.test(target.outerHTML.replace("'<p>'", ""));
    const spelled = hasSpread ? wanted.replace(/[<&"]/g, "") : wanted;
    // Vue has no way to escape `{{`. That refusal is tested with `setText`.
    const text = dtd === "vue" && kind === "text beside code" ? spelled.replace(/\{+/g, "{") : spelled;
    const details = { name, chained, text, code, rendered: isText ? code : "w" };
    if (!tally.refuses(kind, () => edits[kind].call(doc, target, details))) {
      return [{ kind, key, details, source, edited: doc.toHTML() }];
    }
    expect(doc.toHTML()).toBe(source);
    return [];
  });
}

/** How the edited template's pages differ from the edited pages, or null. */
function faultOf({ kind, key, details }, before, after, dialect) {
  if (after.error !== undefined) return after.error;
  // The compilers mark their blocks with comments.
  // What is put beside an element with `v-if` or `v-else` is there whether that element is rendered or not.
  const skips = ({ name }) => (dialect.compiled && name === "#comment") || (details.chained && name === "em");
  for (const [index, page] of before.pages.entries()) {
    const tree = treeOfPage(page);
    for (const found of findAll(tree, ({ attributes }) => attributes["data-k"] === key)) {
      edits[kind].change(found, details);
    }
    const [meant, got] = [tree, treeOfPage(after.pages[index])].map((each) =>
      outline(each, skips).split("\n"),
    );
    const line = meant.findIndex((each, at) => each !== got[at]);
    if (line >= 0) return `with data ${index}, ${got[line]} should be ${meant[line]}`;
  }
  return null;
}

for (const [dtd, dialect] of Object.entries(dialects)) {
  describeWith(dtd !== "php" || hasPHP(), "Debian's php-cli", `generated ${dtd} templates`, () => {
    it("render after an edit as their pages do after that edit", async () => {
      const tally = new Tally();
      const samples = fc.sample(fc.noBias(fc.tuple(templatesIn(dialect), plans)), runs(TEMPLATES[dtd]));
      const cases = samples.flatMap(([template, plan]) => editsOf(dtd, template, plan, tally));
      const sources = [...new Set(cases.flatMap(({ source, edited }) => [source, edited]))];
      const results = await renderers[dtd](sources, DATA);
      const rendered = new Map(sources.map((source, index) => [source, results[index]]));
      const faults = cases.flatMap((each) => {
        const [before, after] = [rendered.get(each.source), rendered.get(each.edited)];
        expect(before.error, each.source).toBeUndefined();
        const fault = faultOf(each, before, after, dialect);
        return fault === null ? [] : [{ fault, ...each }];
      });
      faults.sort((a, b) => a.source.length - b.source.length);
      expect(faults.slice(0, 3), `${faults.length} of ${cases.length} edits are wrong`).toEqual([]);
      // The caps need more edits than there is time to render.
      for (const [template, plan] of fc
        .sample(fc.noBias(fc.tuple(templatesIn(dialect), plans)), { numRuns: 80 })
        .slice(samples.length))
        editsOf(dtd, template, plan, tally);
      tally.expectAtMost(CAPS);
    });
  });
}
