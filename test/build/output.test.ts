import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { chunks, html, indent, lazy, tags } from "../../src/build/index.js";
import { HTMLDocument } from "../../src/document/index.js";
import { SIX_METHODS } from "../support/edits.js";
import { refusalOf } from "./refusal.js";

const { b, div, li, p, pre, ul } = tags;

describe("chunks", () => {
  it("cuts markup to size, but never inside a character", () => {
    expect([...chunks(p("abcd😀e"), 4)]).toEqual(["<p>a", "bcd😀", "e</p", ">"]);
    expect([...chunks(null)]).toEqual([]);
  });

  it("feeds a stream", async () => {
    const list = ul(Array.from({ length: 5000 }, (_, index) => li(index)));
    expect(await text(Readable.from(chunks(list)))).toBe(String(list));
  });

  it("makes lazy content only as it is read, and lets it clean up", () => {
    const log = [];
    function* endless() {
      try {
        for (let index = 0; ; index++) yield li(log.push(index));
      } finally {
        log.push("closed");
      }
    }
    const [first] = chunks(html`<main>${ul(lazy(endless))}</main>`, 25);
    expect([first, log]).toEqual(["<main><ul><li>1</li><li>2", [0, 1, "closed"]]);
  });

  it.each([0, 1.5, "8"])("refuses the size %j", (size) => {
    expect(refusalOf(() => chunks(p(), size))).toBe("invalid-argument");
  });
});

describe("lazy", () => {
  it("runs at each rendering, and escapes its text", () => {
    let count = 0;
    const markup = p(lazy(() => ["<", ++count]));
    expect([count, String(markup), String(markup)]).toEqual([0, "<p>&lt;1</p>", "<p>&lt;2</p>"]);
  });

  it("keeps the first line break of pre", () => {
    expect(String(pre(lazy(() => "\nx")))).toBe("<pre>\n\nx</pre>");
  });

  it("can lie 50,000 deep", () => {
    let markup = lazy(() => "x");
    for (let depth = 0; depth < 50_000; depth++) markup = b(markup);
    expect(String(markup)).toHaveLength(50_000 * 7 + 1);
  });

  it("takes only a function", () => {
    expect(refusalOf(() => lazy([]))).toBe("invalid-argument");
  });
});

describe("indent", () => {
  it("indents blocks, and leaves text and pre alone", () => {
    expect(indent(div(ul(li("a ", b("b"))), pre(" x\n y"))).trimEnd()).toBe(
      "<div>\n  <ul>\n    <li>a <b>b</b></li>\n  </ul>\n  <pre> x\n y</pre>\n</div>",
    );
  });

  const { body, head, td, title, tr } = tags;
  it.each([
    [html`<!DOCTYPE html>${tags.html({ lang: "en" }, head(title("t")), body(p("x")))}`],
    [tags.html(head(), body(p("x")))],
    [head(title("t"))],
    [html`${head()}${body()}`],
    [body({ id: "a" }, p("x"))],
    [tr(td("x"))],
    [tags.g(tags.linearGradient({ gradientUnits: "userSpaceOnUse" }))],
    [tags.clipPath(tags.image({ preserveAspectRatio: "none" }))],
    [html`${tags.svg({ viewBox: "0 0 1 1" })}${tags.textarea("<")}`],
  ])("adds nothing but white space to %s", (markup) => {
    expect(indent(markup).replace(/\n */g, "")).toBe(String(markup));
  });
});

describe("a document", () => {
  it.each(SIX_METHODS)("takes markup in %s as it takes a string", (method) => {
    const edited = (markup) => {
      const doc = HTMLDocument.parse("<div id=box><p>1</div>");
      doc[method](doc.getElement("box"), markup);
      return doc.toHTML();
    };
    expect(edited(ul(li("<")))).toBe(edited("<ul><li>&lt;</li></ul>"));
    expect(edited(html`<hr>`)).toContain("<hr>");
  });

  it("takes markup in insertHTML", () => {
    const doc = HTMLDocument.parseFragment("<p>ac</p>");
    doc.insertHTML(1, b("<"));
    expect(doc.toHTML()).toBe("<p>a<b>&lt;</b>c</p>");
  });
});
