import { load } from "cheerio";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { applyTree, toDomHandler } from "../../src/interop/index.js";

const xml = (source) => HTMLDocument.parse(source, { dtd: "xml" });

function applied(source, change) {
  const doc = xml(source);
  const dom = toDomHandler(doc);
  change(load(dom, { xml: true }));
  applyTree(doc, dom);
  return doc.toHTML();
}

describe("old content keeps its namespace", () => {
  const TWO = '<r><s xmlns="urn:s">x<a><b/></a>y</s><t/></r>';

  it.each([
    ["moves", ($) => $("t").append($("a"))],
    ["loses its parent", ($) => $("s").replaceWith($("s").contents())],
    ["gets a new parent", ($) => $("t").wrap('<w xmlns="urn:w"/>')],
  ])("when in an applied tree it %s", (_, change) => {
    expect(() => applied(TWO, change)).toThrow(/another namespace/);
  });

  it("and so can move with its own declaration", () => {
    expect(applied(TWO, ($) => $("t").append($("a").attr("xmlns", "urn:s")))).toBe(
      '<r><s xmlns="urn:s">xy</s><t><a xmlns="urn:s"><b/></a></t></r>',
    );
  });

  it("in a copy, which may go inside its original", () => {
    const doc = xml(TWO);
    const [a, t] = doc.querySelectorAll("a, t");
    expect(() => doc.cloneElement(a, t, "beforeEnd")).toThrow(/xmlns="urn:s"/);
    doc.cloneElement(doc.root, doc.root, "afterStart");
    expect(doc.toHTML()).toBe(TWO.replace("<r>", `<r>${TWO}`));
  });
});

describe("a fault of namespaces", () => {
  it("that a tag had already stops no other change to it", () => {
    const doc = xml('<a:b:c xmlns:q=""/>');
    doc.setAttribute(doc.root, "id", "1");
    expect(doc.toHTML()).toBe('<a:b:c xmlns:q="" id="1"/>');
  });

  it("is found below a declaration that changes", () => {
    const doc = xml('<a xmlns:p="u" xmlns:q="v"><b p:c="" q:c=""/></a>');
    expect(() => doc.setAttribute(doc.root, "xmlns:q", "u")).toThrow(/the same attribute/);
  });
});
