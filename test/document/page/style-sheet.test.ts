import { describe, expect, it } from "vitest";
import { HTMLDocument, UsageError } from "../../../src/index.js";
import { SHOWN, useBrowserPage } from "../../support/browser-page.js";
import { describeWithChromium } from "../../support/chromium.js";

const pageWith = (css, style = "") =>
  `<!DOCTYPE html><style>${css}</style><div class=o><p id=i class="a b" style="${style}">`;

/** In each of these the paragraph's `order` comes out as 1. */
const CASCADES = [
  ["the later rule", "p { order: 2 } p { order: 3; ORDER: 1 }"],
  ["the more specific rule", "#i { order: 1 } p.a.b { order: 2 } [id=i] { order: 3 }"],
  ["the most specific match of a list", "p, #i, #x#y { order: 1 } .a { order: 2 }"],
  [":is but not :where", ":is(#x, p) { order: 1 } .a:where(#i) { order: 2 }"],
  [":nth-child with its selector", ":nth-child(1 of #i) { order: 1 } #i { order: 2 }"],
  ["the attribute", "#i { order: 2 }", "order: 1"],
  ["importance", "p { order: 1 ! IMPORTANT } #i { order: 2 }", "order: 3"],
  ["an important attribute", "#i { order: 2 !important }", "order: 1 !important; order: 3"],
  ["what is in no layer", "p { order: 1 } @layer x { #i { order: 2 } }"],
  ["the later layer", "@layer x, y; @layer y { p { order: 1 } } @layer x { #i { order: 2 } }"],
  ["the outer layer", "@layer x { p { order: 1 } } @layer x.y { #i { order: 2 } }"],
  ["the earlier layer if important", "@layer x { p { order: 1 !important } } #i { order: 2 !important }"],
  ["a rule for the screen", "@media print, screen { p { order: 1 } } @media print { p { order: 2 } }"],
  ["a nested rule", ".o { b, > p { order: 1 } } .a { order: 2 }"],
  ["a nested rule with &", "p { .o & { @media all { order: 1 } } &:hover { order: 2 } }"],
  ["a property after a nested rule", "p { & { order: 2 } order: 1 }"],
  ["no pseudo-element or frame", "p { order: 1 } p::before { order: 2 } @keyframes k { p { order: 3 } }"],
  ["no list with a bad selector", "p { order: 1 } p, :nope { order: 2 }"],
  ["what follows a broken property", "p { color; *zoom: 1; a: (;); order: 1; order: ; order: 2 !ie }"],
  ["what follows a broken string", "p { content: 'a\n; order: 1 }"],
  ["no rule after a stray brace", "p { order: 1 } } p { order: 2 }"],
  ["no rule after a stray semicolon", "p { order: 1 }; p { order: 2 }"],
  ["a block left open", "<!-- b { content: '}' } --> p { /* } */ order: 1"],
];

describe("the cascade", () => {
  it.each(CASCADES)("picks %s", (_, css, style) => {
    const doc = HTMLDocument.parse(pageWith(css, style));
    expect(doc.styleSheet.declarationsFor(doc.getElement("i")).get("order").value).toBe("1");
  });

  it("lets the caller say which conditions hold", () => {
    const doc = HTMLDocument.parse("<style media=print>@supports (a: b) { p { color: red } }</style><p>");
    const winners = (options) => [...doc.styleSheet.declarationsFor(doc.querySelector("p"), options).keys()];
    expect(winners()).toEqual([]);
    expect(winners({ holds: (condition) => /print|a: b/.test(condition) })).toEqual(["color"]);
  });

  it("lists the weakest first, so that shorthands can be applied in order", () => {
    const doc = HTMLDocument.parse(pageWith("p { margin: 1px; margin-top: 2px } .a { margin: 0 }"));
    expect([...doc.styleSheet.declarationsFor(doc.getElement("i")).keys()]).toEqual(["margin-top", "margin"]);
  });

  it("follows edits", () => {
    const doc = HTMLDocument.parse("<style>.a { color: red }</style><p>");
    const { styleSheet } = doc;
    const paragraph = doc.querySelector("p");
    const color = () => styleSheet.declarationsFor(paragraph).get("color")?.value;
    expect(color()).toBeUndefined();
    doc.setAttribute(paragraph, "class", "a");
    expect(color()).toBe("red");
    doc.setText(doc.querySelector("style"), "p { color: blue }");
    expect(color()).toBe("blue");
  });

  it("does not read the sheets again as each style is inlined", () => {
    const doc = HTMLDocument.parse("<style>p { top: 0 }</style><p><p>");
    const [rule] = doc.styleSheet.rules;
    for (const paragraph of doc.getIterator("p")) {
      expect(doc.styleSheet.declarationsFor(paragraph).get("top").rule).toBe(rule);
      doc.setAttribute(paragraph, "style", "top: 0");
    }
  });

  it("refuses null from a failed look-up", () => {
    expect(() => HTMLDocument.parse("").styleSheet.declarationsFor(null)).toThrow(UsageError);
  });
});

describeWithChromium("the cascade in Chromium", () => {
  const run = useBrowserPage();

  it("picks the same", async () => {
    const read = `(html) => (${SHOWN})(html, (doc) => doc.defaultView.getComputedStyle(doc.getElementById("i")).order)`;
    for (const [name, css, style] of CASCADES) expect(await run(read, pageWith(css, style)), name).toBe("1");
  }, 60_000);
});

describe("a style sheet", () => {
  it("lists the rules of style elements and attributes", () => {
    const { rules } = HTMLDocument.parse(
      `<style>@media print { a,\n b { COLOR: Red !important; --X: {a;b} } }</style>
       <style type=text/less>i { top: 0 }</style><p style="background: url(a;b)">`,
    ).styleSheet;
    expect(rules).toMatchObject([
      {
        selector: "a, b",
        conditions: ["@media print"],
        declarations: [
          { property: "color", value: "Red", important: true },
          { property: "--X", value: "{a;b}", important: false },
        ],
      },
      { selector: null, declarations: [{ property: "background", value: "url(a;b)" }] },
    ]);
    expect(rules.map(({ element }) => element.name)).toEqual(["style", "p"]);
  });

  it("lists linked and imported sheets", () => {
    const { links } = HTMLDocument.parse(
      `<link rel="alternate STYLESHEET" href=a.css media=print><link rel=icon href=i>
       <style>@import url( "b.css" ) screen; @import 'c.css'; @import url(d.css); p {} @import "late.css";</style>`,
      { baseURL: "https://example.com/" },
    ).styleSheet;
    expect(links.map(({ href, media }) => `${href} ${media}`)).toEqual(
      ["a.css print", "b.css screen", "c.css ", "d.css "].map((link) => `https://example.com/${link}`),
    );
  });

  it("survives any depth of nesting", () => {
    for (const opening of ["@media all {", "p { top: 0;", "&&&& { top: 0;", "p { a: ((["]) {
      const doc = HTMLDocument.parse(`<style>p { left: 0 } ${opening.repeat(10_000)}</style><p>`);
      expect(doc.styleSheet.declarationsFor(doc.querySelector("p")).get("left").value).toBe("0");
    }
  });
});
