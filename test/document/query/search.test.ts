import { describe, expect, it } from "vitest";
import { DTD, HTMLDocument, UsageError } from "../../../src/index.js";

const page = (body) => HTMLDocument.parse(`<!DOCTYPE html>${body}`);
const ids = (root, selector) => root.querySelectorAll(selector).map((element) => element.getAttribute("id"));

describe("selectors", () => {
  const doc = page("<div id=a><p id=b class='x y'>1<b id=c>2</b><p id=d></div><p id=e lang=en-GB> ");

  it("finds elements in document order, each once", () => {
    expect(ids(doc, "b, p, .x")).toEqual(["b", "c", "d", "e"]);
    expect(doc.querySelector("div > p + p")).toBe(doc.getElement("d"));
    expect(doc.querySelector("#c")).toBe(doc.getElement("c"));
    expect(doc.querySelector("table")).toBeNull();
  });

  it("searches below an element, but matches against the whole document", () => {
    const paragraph = doc.getElement("b");
    expect(ids(paragraph, "div b")).toEqual(["c"]);
    expect(ids(paragraph, "p")).toEqual([]);
    expect(paragraph.querySelector("#e")).toBeNull();
  });

  it("takes :scope for the element asked, or the root", () => {
    expect(ids(doc.getElement("a"), ":scope > *")).toEqual(["b", "d"]);
    expect(doc.querySelector(":scope > body").name).toBe("body");
    expect(doc.getElement("c").matches("p > :scope")).toBe(true);
    expect(doc.getElement("c").closest(":has(> * > :scope)")).toBe(doc.getElement("a"));
    expect(ids(HTMLDocument.parseFragment("<i id=1><i id=2></i></i><i id=3>"), ":scope > i")).toEqual([
      "1",
      "3",
    ]);
  });

  it("has matches and closest", () => {
    const bold = doc.getElement("c");
    expect([bold.matches(".x b"), bold.matches("div > b")]).toEqual([true, false]);
    expect([bold.closest("b"), bold.closest("[id]:not(b, p)"), bold.closest("ul")]).toEqual([
      bold,
      doc.getElement("a"),
      null,
    ]);
  });

  it("keeps one test apart along different axes", () => {
    const links = page("<a href=x id=1><i id=2></i></a><i id=3></i><p><i id=4>");
    expect(ids(links, "p :link ~ i, :link i, :link ~ * > i")).toEqual(["2", "4"]);
  });

  it.each([
    [":input", "a b c d e f g"],
    [":text", "a b c"],
    [":button", "d e"],
    [":checkbox", "f"],
    [":submit", ""],
    [":header", "h"],
    ["h6:contains()", "h"],
    ["h6:contains(É)", ""],
    ["h6:icontains(É)", "h"],
  ])("has jQuery's %s", (selector, expected) => {
    const form = page(`<input id=a><input id=b type><input id=c type=TEXT><input id=d type=button>
      <button id=e></button><input id=f type=CheckBox><select id=g></select><h6 id=h>é</h6><h7 id=i>`);
    expect(ids(form, selector).join(" ")).toBe(expected);
  });

  it("finds elements by their text", () => {
    expect(ids(doc, "p:contains('2')")).toEqual(["b"]);
    expect(ids(page("<h2 id=1>Why, $5?</h2>"), ":header:icontains(why, $5?)")).toEqual(["1"]);
  });

  it.each([
    ...[
      "",
      " ",
      "p >",
      "> p",
      "p,",
      "p > > b",
      "[",
      "a[href",
      "p..x",
      "p)",
      "$p",
      "#",
      "p:",
      "[a]p",
      "p < b",
    ],
    ...[":nope", ":not(", ":not(> p)", ":nth-child(x)", ":nth-child", ":empty(1)", ":nth-of-type(1 of p)"],
    ...[":contains", ":header(1)", ":text()", ":constructor"],
    ...["p ".repeat(600), `${":not(".repeat(600)}p${")".repeat(600)}`],
  ])("refuses the bad selector %#", (selector) => {
    for (const method of ["querySelector", "querySelectorAll", "matches", "closest"]) {
      const call = () => doc.getElement("a")[method](selector);
      expect(call).toThrow(UsageError);
      expect(call).toThrow(expect.objectContaining({ code: "invalid-selector" }));
    }
  });

  it("refuses a selector that is no string", () => {
    expect(() => doc.querySelector(null)).toThrow(expect.objectContaining({ code: "invalid-argument" }));
  });

  it("sees edits", () => {
    const list = page("<ul><li id=1><li id=2></ul>");
    const item = list.getElement("2");
    expect(item.matches("ul :nth-child(2)")).toBe(true);
    list.removeElement(list.getElement("1"));
    expect(item.matches("ul :nth-child(2)")).toBe(false);
    list.undo();
    expect(item.matches("ul :nth-child(2)")).toBe(true);
  });

  it("stays within an implied paragraph, which itself matches nothing", () => {
    const other = page("<div id=d>a<b id=1><i id=2></i></b><p id=3></div>");
    const paragraph = other.getParagraphElement(0);
    expect(ids(paragraph, "*")).toEqual(["1", "2"]);
    expect([paragraph.matches("*"), paragraph.closest("*")]).toEqual([false, other.getElement("d")]);
  });

  it("works on an element that has been removed", () => {
    const other = page("<div><p id=1><b id=2></b></p></div>");
    const paragraph = other.getElement("1");
    other.removeElement(paragraph);
    expect(ids(paragraph, "p > :only-of-type")).toEqual(["2"]);
    expect([paragraph.closest("div"), paragraph.matches(":root")]).toEqual([null, false]);
  });
});

describe("templates", () => {
  const doc = page("<div><template><p id=in><b id=deep></b></p></template></div><p id=out>");
  const template = doc.querySelector("template");

  it("are not entered", () => {
    expect(ids(doc, "p, #in, :has(b)")).toEqual(["out"]);
    expect(doc.querySelector("#in")).toBeNull();
  });

  it("can be searched from inside", () => {
    expect(ids(template, ":scope > *")).toEqual(["in"]);
    expect(template.querySelector("b").closest("div")).toBeNull();
  });
});

describe("letter case", () => {
  const markup =
    "<P ID=1 CLASS=Big TYPE=Disc><svg id=2 viewBox=0><clipPath id=3 /><a id=4 xlink:href=u /></svg>";

  it("is ignored in HTML's names, and in some values", () => {
    expect(ids(page(markup), "P[Type=DISC], [viewBox], clipPath")).toEqual(["1", "2", "3"]);
  });

  it("is ignored in classes and ids only in quirks mode", () => {
    expect(ids(page(markup), ".big")).toEqual([]);
    expect(ids(HTMLDocument.parse(markup), ".big")).toEqual(["1"]);
    expect(HTMLDocument.parse("<p id=Top>").querySelector("#top").name).toBe("p");
  });

  it("goes with prefixes", () => {
    const doc = page(`<a id=0></a><o:p id=5></o:p>${markup}`);
    expect(ids(doc, "svg|a")).toEqual(["4"]);
    expect(ids(doc, "*|a")).toEqual(["0", "4"]);
    for (const selector of ["[xlink|href]", "[*|href=u]", "[xlink\\:href]"])
      expect(ids(doc, selector)).toEqual(["4"]);
    for (const selector of ["o|p", "o\\:p"]) expect(ids(doc, selector)).toEqual(["5"]);
  });

  const attributes = "<!ATTLIST Item id CDATA #IMPLIED class CDATA #IMPLIED type CDATA #IMPLIED>";
  const list = '<List><Item id="1" class="Big" type="Disc">x</Item></List>';

  it("is ignored in SGML's names, but in no value", () => {
    const dtd = DTD.parse(`<!ELEMENT List - - (Item*)><!ELEMENT Item - O (#PCDATA)>${attributes}`);
    const doc = HTMLDocument.parse(list, { dtd });
    expect(ids(doc, "LIST > item[TYPE=Disc]")).toEqual(["1"]);
    expect(ids(doc, ".big, [type=disc]")).toEqual([]);
  });

  it("always counts in XML", () => {
    const dtd = DTD.parse(
      `<?tagwright syntax xml><!ELEMENT List (Item*)><!ELEMENT Item (#PCDATA)>${attributes}`,
    );
    const doc = HTMLDocument.parse(list, { dtd });
    expect(ids(doc, "List > Item[type=Disc]")).toEqual(["1"]);
    expect(ids(doc, "item, [TYPE], .big")).toEqual([]);
  });
});

// These sizes would overflow the stack of a recursive search. growth.test.ts counts the work.
describe("large trees", () => {
  function expectCounts(doc, counts) {
    const found = Object.keys(counts).map((selector) => doc.querySelectorAll(selector).length);
    expect(found).toEqual(Object.values(counts));
  }

  it("are searched 50,000 deep", () => {
    const doc = page(`<main lang=en>${"<div>".repeat(50_000)}<input>`);
    const counts = {
      "main div": 50_000,
      "nav div div div": 0,
      "div:has(input)": 50_000,
      "div:has(nav div)": 0,
      "div:lang(en)": 50_000,
      ":not(nav *):enabled": 1,
    };
    expectCounts(doc, counts);
    expect(doc.querySelectorAll("div").every((div) => div.closest("main") !== null)).toBe(true);
  });

  it("are searched 100,000 wide", () => {
    const doc = page(`<ul>${"<li>".repeat(100_000)}`);
    const counts = {
      "b ~ li": 0,
      "li:nth-child(2n)": 50_000,
      "li:nth-last-of-type(-n+3)": 3,
      "li:nth-child(1 of li + li)": 1,
      "li:has(~ b)": 0,
      ":has(> b) > li": 0,
    };
    expectCounts(doc, counts);
    expect(doc.querySelectorAll("li").filter((item) => item.matches(":nth-child(odd)")).length).toBe(50_000);
  });
});
