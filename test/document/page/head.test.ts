import { describe, expect, it } from "vitest";
import { HTMLDocument, UsageError } from "../../../src/index.js";

describe("title", () => {
  it.each([
    ["<title> A\n &amp;&nbsp;b </title><title>c</title>", "A &\u00a0b"],
    ["<p><title></title>", ""],
    ["<svg><title>a</title></svg><template><title>b</title></template>", null],
  ])("of %j is %j", (html, title) => {
    expect(HTMLDocument.parse(html).title).toBe(title);
  });
});

describe("base", () => {
  const baseURL = "https://example.com/a/b.html";

  it.each([
    ["", baseURL, baseURL],
    ["<base target=x><base href=../c/><base href=/d/>", baseURL, "https://example.com/c/"],
    ["<base href=https://example.org>", undefined, "https://example.org/"],
    ["<base href=/c/>", undefined, null],
    ["<base href='http://['>", baseURL, baseURL],
    ["<base href=javascript:x>", baseURL, baseURL],
  ])("of %j at %s is %s", (html, given, base) => {
    expect(HTMLDocument.parse(html, { baseURL: given }).base).toBe(base);
  });

  it("resolves URLs, and follows edits", () => {
    const doc = HTMLDocument.parse("<p>", { baseURL });
    expect(doc.resolveURL(" c d?e#f ")).toBe("https://example.com/a/c%20d?e#f");
    doc.insertAfterStart(doc.querySelector("head"), "<base href=/x/>");
    expect(doc.resolveURL("c")).toBe("https://example.com/x/c");
  });

  it.each([
    [(doc, base) => doc.setAttribute(base, "href", "/y/"), "/y/"],
    [(doc, base) => doc.removeElement(base.parentNode), "/a/b.html"],
    [(doc, base) => doc.renameElement(base, "meta"), "/a/b.html"],
    [(doc, base) => doc.wrapElement(base.parentNode, "template"), "/a/b.html"],
  ])("is read again after the edit %#, and after undo", (edit, path) => {
    const doc = HTMLDocument.parse("<div><base href=/x/></div>", { baseURL });
    const before = doc.base;
    edit(doc, doc.querySelector("base"));
    expect(doc.base).toBe(`https://example.com${path}`);
    doc.undo();
    expect(doc.base).toBe(before);
  });

  it("gives null for a URL that cannot be resolved", () => {
    const doc = HTMLDocument.parse("");
    expect(["a", "http://[", "mailto:a"].map((url) => doc.resolveURL(url))).toEqual([null, null, "mailto:a"]);
  });

  it("refuses bad arguments", () => {
    expect(() => HTMLDocument.parse("", { baseURL: "/a" })).toThrow(UsageError);
    expect(() => HTMLDocument.parse("").resolveURL(null)).toThrow(UsageError);
  });
});
