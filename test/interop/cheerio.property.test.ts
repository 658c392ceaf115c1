import { load } from "cheerio";
import fc from "fast-check";
import { parse, serialize } from "parse5";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { applyTree, toDomHandler } from "../../src/interop/index.js";
import { runs } from "../support/runs.js";
import { soup } from "../support/soup.js";
import { Tally } from "../support/tally.js";
import { dump, parse5Tree } from "../support/tree.js";
import { calls, make, writtenPages } from "./calls.js";

const OPTIONS = { scriptingEnabled: false };
const nodesIn = (node) => [node, ...(node.children ?? []).flatMap(nodesIn)];
const treeOf = (source) => dump(parse5Tree(source));

/** Makes the calls on cheerio's own tree and on ours, which is applied at the end or after each. Null if refused. */
function run(tally, source, list, applyEach, selector?) {
  const own = load(source, { ...OPTIONS, sourceCodeLocationInfo: true });
  const before = new Map(
    nodesIn(own.root()[0]).map((node) => [node, { ...node, attribs: { ...node.attribs } }]),
  );
  const doc = HTMLDocument.parse(source);
  // With the content filled, its upkeep is tested too.
  if (applyEach) doc.getText();
  const dom = toDomHandler(doc);
  const $ = load(dom, OPTIONS);
  for (const [at, call] of list.entries()) {
    make(own, call, selector);
    make($, call, selector);
    if (!applyEach && at < list.length - 1) continue;
    const last = doc.toHTML();
    if (!tally.refuses("applyTree", () => applyTree(doc, dom))) continue;
    expect(doc.toHTML()).toBe(last);
    return null;
  }
  const output = doc.toHTML();
  const reloaded = HTMLDocument.parse(output);
  expect([dump(doc), doc.getText()]).toEqual([dump(reloaded), reloaded.getText()]);
  while (doc.undo());
  expect([doc.toHTML(), dump(doc)]).toEqual([source, dump(HTMLDocument.parse(source))]);
  return { own, before, output };
}

/** cheerio's output loses a line end at the start of a `pre`, so its tree counts as well as its output. */
function expectSameTree(output, own) {
  if (load(output, OPTIONS).html() !== own.html()) expect(treeOf(output)).toBe(treeOf(own.html()));
}

describe("random calls of cheerio", () => {
  it("give cheerio's tree, and keep the spelling of every tag and text that they have not changed", () => {
    const tally = new Tally();
    const property = fc.property(writtenPages, calls, fc.boolean(), (source, list, applyEach) => {
      const result = run(tally, source, list, applyEach, "body *:not(br,img,script,svg *,tbody,tr,td,th)");
      if (result === null) return;
      const { own, before, output } = result;
      expectSameTree(output, own);
      for (const node of nodesIn(own.root()[0])) {
        const old = before.get(node);
        const range = old?.sourceCodeLocation?.startTag ?? old?.sourceCodeLocation;
        const isSame =
          old?.name === node.name &&
          old?.data === node.data &&
          JSON.stringify(old?.attribs) === JSON.stringify({ ...node.attribs });
        if (!range || !isSame) continue;
        // Outside SVG a tag cannot close itself.
        if (node.name === "path" && node.parent.name !== "svg") continue;
        let spelling = source.slice(range.startOffset, range.endOffset);
        // The line end after `<pre>` belongs to that tag, and a text that moves leaves its stray tags behind.
        if (before.get(old.parent)?.name === "pre") spelling = spelling.replace(/^\r?\n/, "");
        for (const piece of spelling.split(/<\/q n=\d+>/)) expect(output).toContain(piece);
      }
    });
    fc.assert(property, runs(75));
    tally.expectAtMost(0.04);
  });

  it("give cheerio's tree when they are made on tables, rows and cells", () => {
    const tally = new Tally();
    const pages = writtenPages.filter((source) => source.includes("<table"));
    const property = fc.property(pages, calls, fc.boolean(), (source, list, applyEach) => {
      const result = run(tally, source, list, applyEach, "table,tbody,tr,td,th");
      if (result !== null) expectSameTree(result.output, result.own);
    });
    fc.assert(property, runs(60));
    tally.expectAtMost(0.14);
  });

  it("change no source outside the element that they are made on", () => {
    const tally = new Tally();
    const property = fc.property(
      writtenPages,
      writtenPages,
      writtenPages,
      calls,
      (first, middle, last, list) => {
        const body = (page) => page.replace(/^<!doctype html>(<title.*?<Body[^>]*>)?/i, "");
        const [head, tail] = [`${first}<article><section id=it>`, `</section></article>${body(last)}`];
        const result = run(
          tally,
          head + body(middle) + tail,
          list,
          false,
          "#it *:not(br,img,script,svg *,tbody,tr,td,th)",
        );
        if (result === null) return;
        const start = head.length - "<section id=it>".length;
        expect(result.output.slice(0, start)).toBe(head.slice(0, start));
        expect(result.output.slice("</section>".length - tail.length)).toBe(tail.slice("</section>".length));
      },
    );
    fc.assert(property, runs(80));
    tally.expectAtMost(0.02);
  });

  it("give cheerio's tree in tag soup, or are refused", () => {
    const tally = new Tally();
    // The copies that a browser makes of `<b/>` change with its tag, at every door, and in cheerio they do not.
    const sources = soup().map((source) => source.replace(/(<(?:[abius]|em|font|nobr|code))\/>/g, "$1>"));
    const property = fc.property(sources, calls, fc.boolean(), (source, list, applyEach) => {
      // A noscript and white space after `</body>` have rules of their own, and parse5 departs from browsers in places.
      // The older parse5 in cheerio departs in more.
      const isApart =
        /<noscript|<\/body|<\/html/.test(source) ||
        dump(HTMLDocument.parse(source)) !== treeOf(source) ||
        treeOf(serialize(parse(source, OPTIONS), OPTIONS)) !== treeOf(load(source, OPTIONS).html());
      if (tally.count("set aside", isApart)) return;
      const result = run(tally, source, list, applyEach);
      if (result === null || result.output === source) return;
      // Removing the `b` of `<b></b> x` leaves ` x`. cheerio writes a `<body>` to keep that space, and we write none.
      const [first] = result.own("body").contents();
      const beginsIdle = first?.type === "comment" || /^[ \n]/.test(first?.data ?? "");
      if (
        tally.count("edge of a body", beginsIdle && HTMLDocument.parse(result.output).body?.implied === true)
      )
        return;
      expectSameTree(result.output, result.own);
    });
    fc.assert(property, runs(100));
    tally.expectAtMost({ applyTree: 0.06, "set aside": 0.25, "edge of a body": 0.05 });
  });
});
