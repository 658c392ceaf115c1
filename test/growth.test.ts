import { describe, expect, it } from "vitest";
import { DocumentParser, DTD, HTMLDocument, parse, validate } from "../src/index.js";
import { tagwright } from "./support/command.js";
import { expectLinear, workOf } from "./support/work.js";

describe("counting work", () => {
  it("counts the characters that are parsed, and the same steps each time", async () => {
    const job = () => parse("<p>one<p>two", {});
    job();
    const work = await workOf(job);
    expect(work.parsed).toBe(12);
    expect(await workOf(job)).toEqual(work);
  });

  it("sees a job that parses too much", async () => {
    const prepare = (size) => () => {
      for (let count = 0; count < size; count++) parse("x".repeat(count), {});
    };
    await expect(expectLinear(prepare, 50)).rejects.toThrow("parsed grew");
  });

  it("sees a job that visits too many nodes", async () => {
    const prepare = (size) => {
      const divs = HTMLDocument.parse("<div>".repeat(size)).querySelectorAll("div");
      return () => divs.map((div) => div.textContent);
    };
    await expect(expectLinear(prepare, 50)).rejects.toThrow("steps grew");
  });
});

describe("parsing is linear", () => {
  it.each([
    ["nested blocks", (size) => "<div>".repeat(size)],
    ["stray end tags in nested elements", (size) => "<span>".repeat(size) + "</i></p></li>".repeat(size)],
    ["items in nested elements", (size) => "<div>".repeat(size) + "<li></li>".repeat(size)],
    ["loose text in a table", (size) => `<table>${"x<tr>".repeat(size)}`],
    ["attributes", (size) => `<p ${Array.from({ length: size }, (_, index) => `a${index}`).join(" ")}>`],
  ])("in %s", (_, inputOf) => expectLinear((size) => () => HTMLDocument.parse(inputOf(size)).diagnostics));

  it("in a tag that arrives in many chunks", () =>
    expectLinear((size) => () => {
      const parser = new DocumentParser({});
      parser.write("<p");
      for (let count = 0; count < size; count++) parser.write(" name=value".repeat(10));
      parser.end(">");
    }));

  it("in misplaced tags under open SGML elements", () => {
    const dtd = DTD.parse("<!ELEMENT d - O (s, z)> <!ELEMENT s - O (s*)> <!ELEMENT (x|z) - O EMPTY>");
    return expectLinear((size) => () => {
      expect(validate(`<d>${"<s>".repeat(size)}${"<x>".repeat(size)}<z>`, { dtd })).toHaveLength(size);
    });
  });
});

describe("searching is linear", () => {
  const deep = (size) => HTMLDocument.parse(`<main lang=en>${"<div>".repeat(size)}<input>`);
  const wide = (size) => HTMLDocument.parse(`<ul>${"<li>".repeat(size)}`);
  const expectLinearIn = (documentOf, search) =>
    expectLinear((size) => {
      const doc = documentOf(size);
      return () => search(doc);
    });

  it.each([
    "main div",
    "nav div div div",
    "div:has(input)",
    "div:has(nav div)",
    "div:lang(en)",
    ":not(nav *):enabled",
  ])("for %s in a deep tree", (selector) => expectLinearIn(deep, (doc) => doc.querySelectorAll(selector)));

  it.each([
    "b ~ li",
    "li:nth-child(2n)",
    "li:nth-last-of-type(-n+3)",
    "li:nth-child(1 of li + li)",
    "li:has(~ b)",
    ":has(> b) > li",
  ])("for %s in a wide tree", (selector) => expectLinearIn(wide, (doc) => doc.querySelectorAll(selector)));

  it.each([
    [":invalid", "<fieldset><input required>"],
    [":indeterminate", "<input type=radio name=a>"],
    [":dir(rtl)", "<div dir=auto><b>"],
    ["form:valid", "<div><form></div><input name=a></form>"],
  ])("for %s among many %s", (selector, markup) =>
    expectLinearIn(
      (size) => HTMLDocument.parse(markup.repeat(size)),
      (doc) => doc.querySelectorAll(selector),
    ),
  );

  it("for the closest match of each element", () =>
    expectLinearIn(deep, (doc) => doc.querySelectorAll("div").map((div) => div.closest("main"))));

  it("for whether each element matches", () =>
    expectLinearIn(wide, (doc) => doc.querySelectorAll("li").map((item) => item.matches(":nth-child(odd)"))));

  it("for the offsets of each element", () =>
    expectLinearIn(deep, (doc) => doc.querySelectorAll("div").map((div) => div.endOffset)));

  it("for each match in a text", () =>
    expectLinearIn(
      (size) => HTMLDocument.parse("needle  eye, ".repeat(size)),
      (doc) => doc.findAllText("needle eye"),
    ));
});

describe("writing nested elements is linear", () => {
  it.each([
    ["as normalized HTML", (doc) => doc.toHTML({ format: "normalized" })],
    ["as indented HTML", (doc) => doc.toHTML({ format: "pretty" })],
    ["as XML", (doc) => doc.toHTML({ format: "xml" })],
    ["as text", (doc) => doc.toText()],
    ["as outer HTML", (doc) => doc.body.outerHTML],
  ])("%s", (_, write) =>
    expectLinear((size) => {
      const doc = HTMLDocument.parse("<blockquote>x".repeat(size));
      return () => write(doc);
    }),
  );

  it("as the command's tree", () =>
    expectLinear((size) => async () => {
      expect((await tagwright(["tree"], { input: "<div>".repeat(size) })).code).toBe(0);
    }));
});

describe("editing each link is linear", () => {
  const expectLinearEdits = (part, edit, edited) =>
    expectLinear((size) => {
      const doc = HTMLDocument.parse(`<div>${part.repeat(size)}</div>`, { baseURL: "https://example.com/" });
      return () => {
        for (const link of doc.getIterator("a")) edit(doc, link);
        expect(doc.toHTML()).toBe(`<div>${edited.repeat(size)}</div>`);
      };
    }, 200);

  it("when it is removed from between texts, which grow as they join", () =>
    expectLinearEdits("one <a>x</a> two", (doc, link) => doc.removeElement(link), "one  two"));

  it("when its URL is resolved against the base", () =>
    expectLinearEdits(
      '<p><a href="x"></a></p>',
      (doc, link) => doc.setAttribute(link, "href", doc.resolveURL("x")),
      '<p><a href="https://example.com/x"></a></p>',
    ));

  it("when markup is added to it", () =>
    expectLinearEdits(
      "<p><a>x</a></p>",
      (doc, link) => doc.insertBeforeEnd(link, "<i>y</i>"),
      "<p><a>x<i>y</i></a></p>",
    ));
});
