import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { bytesOf } from "../support/bytes.js";

const PAGE = "<head><meta charset=windows-1251><title>a</title></head><p>\xe4\xe0";
const REFUSED = expect.objectContaining({ name: "UsageError", code: "undeclarable-encoding" });

/** Each gives the bytes of a page whose head has this content. */
const DOORS = {
  "a document": async (page, html, options) => {
    const doc = HTMLDocument.parse(bytesOf(page), options);
    doc.setInnerHTML(doc.head, html);
    return doc.toBytes();
  },
  "the rewriter": async (page, html, options) => rewriter(html, options).transform(bytesOf(page)),
  "the rewriter on a stream": (page, html, options) =>
    rewriter(html, options)
      .transform(new Response(bytesOf(page)))
      .arrayBuffer(),
};

function rewriter(html, options) {
  return new HTMLRewriter(options).on("head", {
    element: (head) => head.setInnerContent(html, { html: true }),
  });
}

describe.each(Object.entries(DOORS))("%s, when an edit changes the declared encoding,", (_, withHead) => {
  it.each([
    [PAGE, "<title>b</title>"],
    [PAGE, "<meta charset=utf-8>"],
    [PAGE, "<meta charset=koi8-r><meta charset=windows-1251>"],
    ["<head></head>\xc3\xa9", "<meta charset=latin1>"],
  ])("refuses %j with the head %j", (page, html) => expect(withHead(page, html)).rejects.toEqual(REFUSED));

  it.each([
    ["it is declared again", PAGE, "<meta charset=cp1251>"],
    ["it is declared later", PAGE, `<title>a</title>${" ".repeat(3000)}<meta charset=cp1251>`],
    ["the caller knows it", PAGE, "", { encoding: "windows-1251" }],
    ["it is the default", PAGE, "", { defaultEncoding: "windows-1251" }],
    ["the page is ASCII", "<head><meta charset=koi8-r></head>a", "<meta charset=utf-8>"],
  ])("goes on if %s", async (_, page, html, options?) => {
    const written = Buffer.from(await withHead(page, html, options)).toString("latin1");
    expect(written).toBe(page.replace(/(?<=<head>).*(?=<\/head>)/, html));
  });
});

describe("a document that would be misread", () => {
  it("is refused in a format too, and can still be converted", () => {
    const doc = HTMLDocument.parse(bytesOf(PAGE));
    doc.removeElement(doc.querySelector("meta"));
    expect(() => doc.toBytes({ format: "pretty" })).toThrow(REFUSED);
    expect(HTMLDocument.parse(doc.toBytes({ encoding: "windows-1251" })).body.textContent).toBe("да");
  });

  it("may be one whose XML declaration has gone, or no longer comes first", () => {
    const xml = bytesOf('<?xml version="1.0" encoding="windows-1251"?><p>\xe4\xe0</p>');
    const doc = HTMLDocument.parse(xml, { dtd: "html5" });
    doc.removeElement(doc.firstChild);
    expect(() => doc.toBytes()).toThrow(REFUSED);
    const rewriter = new HTMLRewriter().onDocument({ comments: (declaration) => declaration.before("a") });
    expect(() => rewriter.transform(xml)).toThrow(REFUSED);
  });

  it("may be one that a stream declared too late, but only if it has new characters", async () => {
    const bytes = bytesOf(`<p>\xe4${" ".repeat(3000)}<meta charset=windows-1251>`);
    const doc = await HTMLDocument.load([bytes]);
    expect(doc.toBytes()).toEqual(bytes);
    doc.setAttribute(doc.querySelector("p"), "title", "é");
    expect(() => doc.toBytes()).toThrow(REFUSED);
    expect(new Uint8Array(await new HTMLRewriter().transform(new Response(bytes)).arrayBuffer())).toEqual(
      bytes,
    );
  });

  it.each([
    ["before", "p", "\xe4"],
    ["after", "b", "\xe4"],
    ["before", "p", "\xc3\xa4"],
  ])("may be one that the rewriter gives new characters %s a late declaration", async (_, selector, old) => {
    const through = (label, text) =>
      new HTMLRewriter()
        .on(selector, { element: (it) => it.setAttribute("title", text) })
        .transform(new Response(bytesOf(`<p>${old}${" ".repeat(3000)}<meta charset=${label}><b>`)))
        .text();
    await expect(through("windows-1251", "é")).rejects.toEqual(REFUSED);
    await expect(through("windows-1251", "e")).resolves.toContain('title="e"');
    await expect(through(old.length === 1 ? "latin1" : "utf-8", "é")).resolves.toContain("title=");
  });
});
