import { describe, expect, it } from "vitest";
import { DTD, HTMLDocument, UsageError } from "../../src/index.js";
import { pathOf, xpath } from "../../src/xpath/index.js";
import { fragment, refusalOf } from "../support/documents.js";

const shown = (item) => (typeof item === "object" ? (item.outerHTML ?? item.text ?? item.type) : item);
const found = (...args) => xpath(...args).map(shown);

describe("what xpath gives", () => {
  const doc = HTMLDocument.parse("<!DOCTYPE html><p>a<!--c--><a href='/x?a&amp;b'>b</a><a href=/y>c</a>");

  it("is the document's own nodes", () => {
    const paragraph = doc.querySelector("p");
    const nodes = xpath(doc, "//p/node() | / | /node()[1] | //p");
    const expected = [doc, doc.firstChild, paragraph, ...paragraph.childNodes];
    expect(nodes.map((node) => expected.indexOf(node))).toEqual([...expected.keys()]);
  });

  it("is the value of each attribute", () => {
    expect(xpath(doc, "//a/@href | //@*")).toEqual(["/x?a&b", "/y"]);
  });

  it.each([
    ["count(//a)", 2],
    ["string(//p)", "abc"],
    ["string(//none)", ""],
    ["boolean(//none)", false],
    ["number(//p)", Number.NaN],
    ["string(1 div 3)", "0.3333333333333333"],
    ["string(-0.0000001)", "-0.0000001"],
    ["concat(-1000000000000000000000, '')", "-1000000000000000000000"],
    ["true() > //none", true],
  ])("is one value for %s", (expression, value) => {
    expect(xpath(doc, expression)).toEqual([value]);
  });

  it("follows edits and undo", () => {
    const list = fragment("<p>1</p><p>2</p><b>3</b>");
    const [one, , three] = xpath(list, "b | p");
    expect(pathOf(one)).toBe("/p[1]");
    list.moveElement(one, three, "afterEnd");
    expect([found(list, "(b | p)/text()"), pathOf(one)]).toEqual([["2", "3", "1"], "/p[2]"]);
    list.undo();
    expect(found(list, "(b | p)/text()")).toEqual(["1", "2", "3"]);
  });
});

describe("the syntax", () => {
  const doc = fragment("<div>4</div><or>2</or>");

  it.each([
    ["count (child :: div)", 1],
    ["count(\n\tnode ( ) | processing-instruction( ) )", 2],
    ["concat('a', div,or , *)", "a424"],
    ["concat('a', div div or, * * *, div/text())", "a2164"],
    ["$div div $or", 3],
    ["div div (or)", 2],
    [`concat("it's (", ', div  $x "')`, `it's (, div  $x "`],
  ])("allows %s", (expression, value) => {
    expect(xpath(doc, expression, { variables: { div: 6, or: 2 } })).toEqual([value]);
  });

  it.each([
    ["", "it is empty"],
    ["//a[", "it ends too early"],
    ["//a]", "`]` cannot stand after `a`"],
    ["= 1", "`=` cannot stand at the start"],
    ["//a[@b = 'c]", "a string lacks its closing '"],
    ["a#b", "`#` is no part of XPath 1.0"],
    ["a\0]", "null character"],
    ["//none[ends-with(., 'a')]", "XPath 1.0 has no function ends-with()"],
    ["constructor()", "no function"],
    ["//none[contains(.)]", "contains() takes 2 arguments, not 1"],
    ["concat('a')", "takes 2 or more arguments"],
    ["//none[$toString]", "the variable $toString has not been given"],
    ["count(1)", "count() needs nodes, not a number"],
    ["'a'/b", "`/` needs nodes, not a string"],
    ["a | 1", "`|` needs nodes"],
    ["sibling::a", "the axes are attribute, self"],
    ["namespace::*", "not supported"],
    [`${"(".repeat(20_000)}1${")".repeat(20_000)}`, "more than 500 levels"],
    [`${"a|".repeat(20_000)}a`, "more than 500 levels"],
  ])("refuses expression %# whatever the document holds", (expression, reason) => {
    expect(refusalOf(doc, () => xpath(doc, expression))).toBe("invalid-xpath");
    expect(() => xpath(doc, expression)).toThrow(reason);
  });
});

describe("variables", () => {
  const doc = fragment(`<p title="'&quot;">1</p><p>2</p><p>3</p>`);
  const [one, , three] = doc.childNodes;

  it("are strings, numbers, booleans and nodes", () => {
    const variables = { title: `'"`, n: 2, no: false, one, some: [three, one, three], doc };
    const texts = ["p[@title = $title]", "p[$n]", "p[$no]", "$one", "$some[2]", "$doc/p[. = $some]"].map(
      (path) => found(doc, `${path}/text()`, { variables }).join(""),
    );
    expect(texts).toEqual(["1", "2", "", "1", "3", "13"]);
  });

  it.each([
    ["missing-node", () => xpath(null, ".")],
    ["missing-node", () => xpath(doc, "$a", { variables: { a: null } })],
    ["invalid-argument", () => xpath("//p", doc)],
    ["invalid-argument", () => xpath(doc, 1)],
    ["invalid-argument", () => xpath(doc.getCharacterElement(0), ".")],
    ["invalid-argument", () => pathOf(fragment("loose").getParagraphElement(0))],
    ["invalid-argument", () => pathOf("/x")],
    ["invalid-argument", () => xpath(doc, "$a", { variables: { a: ["x"] } })],
    ["foreign-node", () => xpath(doc, "$a", { variables: { a: fragment("x") } })],
    ["invalid-option", () => xpath(doc, ".", null)],
    ["invalid-option", () => xpath(doc, ".", { namespace: {} })],
    ["invalid-option", () => xpath(doc, ".", { namespaces: new Map([["a", "b"]]) })],
    ["invalid-option", () => xpath(doc, ".", { namespaces: { a: 1 } })],
    ["unknown-prefix", () => xpath(doc, "//none/x:a")],
  ])("and other arguments are checked: %s %#", (code, call) => {
    expect(refusalOf(doc, call)).toBe(code);
  });
});

describe("in HTML", () => {
  it("prefixes need no namespaces", () => {
    const doc = fragment("<a>1</a><svg><a xlink:href=u>2</a></svg><math><mi>3</mi></math><O:P>4</O:P>");
    const paths = ["//a", "//svg:a", "//math:mi", "//o:p", "//O:*", "//@xlink:href", "//@href"];
    expect(paths.map((path) => xpath(doc, `string(${path})`)[0])).toEqual(["1", "2", "3", "4", "4", "u", ""]);
    expect(found(doc, "//a/text()", { namespaces: { "": "http://www.w3.org/2000/svg" } })).toEqual(["2"]);
  });

  it("a fragment's nodes are the children of its document", () => {
    const doc = fragment("<li>a</li>b<li>c</li>");
    expect(found(doc.firstChild, "/node()")).toEqual(["<li>a</li>", "b", "<li>c</li>"]);
    expect(xpath(doc.root, ". | li/..")[0]).toBe(doc);
    expect([xpath(doc, "//*").length, pathOf(doc.root), pathOf(doc)]).toEqual([2, "/", "/"]);
  });

  it("a template is entered if it holds the node asked, or after into-templates()", () => {
    const doc = fragment("<p>1</p><template><p>2</p><template><p>3</p></template></template>");
    const template = doc.lastChild;
    expect(found(doc, "//p/text() | //template/*")).toEqual(["1"]);
    expect(found(template, ".//p/text()")).toEqual(["2"]);
    expect(found(template.firstChild, "../p/text()")).toEqual(["2"]);
    expect(found(doc, "$t/p/text()", { variables: { t: template } })).toEqual(["2"]);
    expect(found(doc, "into-templates(/)//p/text()")).toEqual(["1", "2", "3"]);
    expect(pathOf(template.firstChild)).toBe("into-templates(/)/template/p");
  });

  it("a removed element can be asked, and has no path", () => {
    const doc = fragment("<div><p>1<p>2</div>");
    const div = doc.firstChild;
    doc.removeElement(div);
    expect(found(div.lastChild, "//p/text() | ../p[1]/text()")).toEqual(["1", "2"]);
    expect(refusalOf(doc, () => pathOf(div))).toBe("removed-node");
    expect(() => pathOf(div)).toThrow(UsageError);
  });

  it("a template's code is an instruction, and no part of the text", () => {
    const doc = fragment("<p>a<?php echo $b ?>c</p>", { dtd: "php" });
    expect(xpath(doc, "string(//processing-instruction())")).toEqual(["<?php echo $b ?>"]);
    expect([xpath(doc, "string(p)"), found(doc, "p/text()")]).toEqual([["ac"], ["a", "c"]]);
  });

  it("a component keeps its letter case", () => {
    const doc = fragment(`<template><Button :myProp="x">1</Button><button>2</button></template>`, {
      dtd: "vue",
    });
    expect(["//Button", "//button"].map((path) => found(doc, `${path}/text()`))).toEqual([["1"], ["2"]]);
  });
});

it("under SGML names take any case, and attributes have their defaults", () => {
  const dtd = DTD.parse(
    "<!ELEMENT A - - (B.C+)> <!ELEMENT B.C - O (#PCDATA)> <!ATTLIST B.C TONE CDATA calm>",
  );
  const doc = HTMLDocument.parse("<A><B.C>1<b.c tone=loud>2<?page 3></A>", { dtd });
  expect(xpath(doc, "A/B.C/@TONE")).toEqual(["calm", "loud"]);
  expect(xpath(doc, "concat(name(a/b.c), //processing-instruction('page'))")).toEqual(["b.c3"]);
  expect(pathOf(xpath(doc, "//B.C[2]")[0])).toBe("/a/b.c[2]");
});

it("pathOf gives positions only where they are needed, and spells any name", () => {
  const doc = fragment("<p>a<!--b-->c</p><svg><a/><a/></svg><o:p></o:p><a'b></a'b>");
  expect(xpath(doc, "//node()").map(pathOf)).toEqual([
    ...["/p", "/p/text()[1]", "/p/comment()", "/p/text()[2]", "/*[name()='svg']"],
    ...[
      "/*[name()='svg']/*[name()='a'][1]",
      "/*[name()='svg']/*[name()='a'][2]",
      "/*[name()='o:p']",
      "/*[4]",
    ],
  ]);
});

it("a document may be as deep as the parser allows", () => {
  const doc = fragment(`${"<span>".repeat(30_000)}x`);
  const [text] = xpath(doc, "//text()");
  expect(xpath(doc, "concat(/, count(//span[1]), ' ', count(//text()/ancestor::*))")).toEqual([
    "x30000 30000",
  ]);
  expect(xpath(doc, pathOf(text))[0]).toBe(text);
});
