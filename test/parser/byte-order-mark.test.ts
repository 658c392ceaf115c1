import { describe, expect, it } from "vitest";
import { DocumentParser, HTMLDocument } from "../../src/index.js";

const MARK = "\uFEFF";
const PAGE = "<!DOCTYPE html><title>t</title><p>é";

describe("a byte-order mark in a string", () => {
  it.each([
    [PAGE, {}],
    [PAGE, { dtdFromDoctype: true }],
    [" a  b", { whitespace: "collapse" }],
    [`---\na: 1\n---\n${PAGE}`, { dtd: "jinja" }],
    [`---\na: 1\n---\n${PAGE}`, { dtd: "auto" }],
  ])("is passed over as in bytes, and written back: %j %j", (text, options) => {
    const factsOf = (doc) => [
      doc.dtd.name,
      doc.quirks,
      doc.title,
      doc.body.textContent,
      doc.diagnostics.length,
    ];
    const doc = HTMLDocument.parse(MARK + text, options);
    expect(factsOf(doc)).toEqual(factsOf(HTMLDocument.parse(Buffer.from(MARK + text), options)));
    expect(doc.toHTML()).toBe(MARK + text);
    expect(Buffer.from(doc.toBytes()).toString()).toBe(MARK + text);
  });

  it("changes neither a format nor a conversion", () => {
    const [marked, plain] = [MARK + PAGE, PAGE].map((text) => HTMLDocument.parse(text));
    expect(marked.toHTML({ format: "pretty" })).toBe(plain.toHTML({ format: "pretty" }));
    for (const encoding of ["utf-16le", "windows-1252"])
      expect(marked.toBytes({ encoding })).toEqual(plain.toBytes({ encoding }));
  });

  it("stays in front of an edit", () => {
    const doc = HTMLDocument.parse(`${MARK}<p>a`);
    doc.insertAfterStart(doc.body, "<hr>");
    expect(doc.toHTML()).toBe(`${MARK}<hr><p>a`);
  });

  it.each([
    [["", MARK, MARK, "a"], {}],
    [[Buffer.from(`${MARK}${MARK}a`)], {}],
    [[Buffer.from(`${MARK}${MARK}a`)], { dtd: "auto" }],
    [[`${MARK}a`], { fragment: true }],
  ])("is text after another, or in a fragment: %#", (chunks, options) => {
    const texts = [];
    const parser = new DocumentParser({ handleText: (text) => texts.push(text) }, options);
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
    expect(texts.join("")).toBe(`${MARK}a`);
  });
});
