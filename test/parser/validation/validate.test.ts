import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../../src/document/index.js";
import { DTD } from "../../../src/dtd/index.js";
import { validate } from "../../../src/parser/validation/validate.js";

const PAGES = new URL("pages/", import.meta.url);

/** Each fault as its code and the source that it points at. */
const found = (input, options) =>
  validate(input, options).map(({ code, start, end }) => `${code} ${input.slice(start, end)}`.trim());
const messagesOf = (input, options) => validate(input, options).map(({ message }) => message);

describe("under html5", () => {
  it.each(readdirSync(PAGES))("%s is valid", (name) => {
    const bytes = readFileSync(new URL(name, PAGES));
    expect(messagesOf(bytes)).toEqual([]);
    expect(messagesOf(bytes, { scripting: true })).toEqual([]);
  });

  it.each([
    ["<span><div></div></span>", "misplaced-content <div>"],
    ["<ul>\n one &amp; two</ul>", "misplaced-content one &amp; two"],
    ["<span><a><ins><div></div></ins></a></span>", "misplaced-content <div>"],
    ["<span><my-box><h1></h1></my-box></span>", "misplaced-content <h1>"],
    ["<a><b><button></button></b></a>", "misplaced-content <button>"],
    ["<ul><my-item></my-item></ul>", "misplaced-content <my-item>"],
    ["<title></title><title></title>", "misplaced-content <title>"],
    ["<dl><dd></dd><dd></dd></dl>", "misplaced-content <dd>"],
    ["<svg><stop/></svg>", "misplaced-content <stop/>"],
    ["<details></details>", "missing-content </details>"],
    ["<blah x><b></b></blah>", "undeclared-element <blah x>"],
    ["<svg><my-shape/></svg>", "undeclared-element <my-shape/>"],
    ["<p data- data-a aria-b>", "undeclared-attribute data-"],
    ["<svg viewbox='' href></svg>", "undeclared-attribute href"],
    ["<img alt>", "missing-attribute <img alt>"],
    ["<input type=txet>", "invalid-attribute-value type=txet"],
    ["<input type>", "invalid-attribute-value type"],
    ["<input checked=false>", "invalid-attribute-value checked=false"],
    ["<my-box dir=up></my-box>", "invalid-attribute-value dir=up"],
    ["<img src=a width=50%>", "invalid-attribute-value width=50%"],
    ["<p id='a b'>", "invalid-attribute-value id='a b'"],
    ["<p id=''>", "invalid-attribute-value id=''"],
    ["<p id=a><svg id='a'></svg>", "duplicate-id id='a'"],
    ["<label for=A></label><input id=a>", "dangling-idref for=A"],
    ["&nosuch;", "unknown-named-character-reference &nosuch;"],
  ])("%s has one fault", (input, fault) => {
    expect(found(input)).toEqual([fault]);
  });

  it.each([
    ["<a id=a>1<p id=b>2</a>3", "misnested-formatting"],
    ["<table>a</table>", "moved-content"],
    ["<p><i id=a>1<p>2</i>", "misnested-formatting"],
  ])("what the parser repaired in %s is not held against it twice", (input, code) => {
    expect(validate(input).map((fault) => fault.code)).toEqual([code]);
  });

  it("says what was expected, and where", () => {
    expect(validate("<ul>\n  <p></p></ul>")).toEqual([
      {
        code: "misplaced-content",
        message:
          "`<p>` at 2:3 is not allowed here in `<ul>` from 1:1; expected `<li>`, `<script>`, `<template>` or its end",
        line: 2,
        column: 3,
        start: 7,
        end: 10,
      },
    ]);
    expect(messagesOf("<p dir=up>")).toEqual([
      '`dir` at 1:4 has the value "up"; expected "ltr", "rtl" or "auto"',
    ]);
  });

  it("lets a user's element stand where a custom one may, unless a model names it", () => {
    const dtd = DTD.get(
      "html5",
    ).extend(`<!ELEMENT side-note - - (note-line+)> <!ELEMENT note-line - - (#PCDATA)>
      <!ATTLIST side-note kind (tip|warning) #REQUIRED>`);
    expect(found("<side-note kind=tip><note-line></note-line></side-note>", { dtd })).toEqual([]);
    expect(found("<side-note></side-note><note-line></note-line>", { dtd })).toEqual([
      "missing-attribute <side-note>",
      "missing-content </side-note>",
      "misplaced-content <note-line>",
    ]);
  });

  it("judges a fragment in its context, and lets it refer to ids outside", () => {
    expect(found("<li><label for=a></label>", { context: "ul" })).toEqual([]);
    expect(found("<p>", { context: "ul" })).toEqual(["misplaced-content <p>"]);
    expect(found("<tr><td>", { fragment: true })).toEqual([]);
  });

  it("refuses a bad call", () => {
    expect(() => validate(null)).toThrow(expect.objectContaining({ name: "UsageError" }));
    expect(() => validate("", null)).toThrow(expect.objectContaining({ code: "invalid-option" }));
  });
});

describe("under SGML", () => {
  const dtd = DTD.parse(`<!NOTATION gif SYSTEM> <!ENTITY logo SYSTEM "l.gif" NDATA gif> <!ENTITY text "t">
    <!ELEMENT d O O (e+)> <!ELEMENT e - O EMPTY>
    <!ATTLIST e id ID #IMPLIED  refs IDREFS #IMPLIED  n NUMBERS #IMPLIED  size NUTOKEN #IMPLIED  pic ENTITY #IMPLIED
      form NOTATION (gif) #IMPLIED  v CDATA #FIXED "A"  k (on|off) on>`);

  it("takes values of every type, and ids in any case", () => {
    expect(found('<e refs="B a" n=" 1 2" size=1em pic=logo form=GIF v=A OFF id=a><e id=b>', { dtd })).toEqual(
      [],
    );
  });

  it.each(["id=1a", 'refs=""', 'n="1 a"', "size=em", "pic=text", "form=png", "v=a", "k=maybe"])(
    "refuses %s",
    (attribute) => {
      expect(found(`<e ${attribute}>`, { dtd })).toEqual([`invalid-attribute-value ${attribute}`]);
    },
  );

  it("gives the parser's faults and its own in source order", () => {
    expect(found("<e refs=z id=a x=1><f><e id=A></e>", { dtd })).toEqual([
      "dangling-idref refs=z",
      "undeclared-attribute x=1",
      "undeclared-element <f>",
      "duplicate-id id=A",
      "stray-end-tag </e>",
    ]);
  });
});

describe("a document", () => {
  it("is validated as it is now", () => {
    const doc = HTMLDocument.parse("<ul id=a><li>1</ul>");
    expect(doc.validate()).toEqual([]);
    doc.insertBeforeEnd(doc.getElement("a"), "\n<p id=a></p>");
    expect(doc.validate()).toMatchObject([
      { code: "misplaced-content", line: 2, column: 1 },
      { code: "duplicate-id", line: 2, column: 4 },
    ]);
    doc.undo();
    expect(doc.validate()).toEqual([]);
  });

  it("says what fits at a place, and keeps room for what follows", () => {
    const dtd = DTD.parse(`<!ELEMENT d - - (t, a?, b?, (c|e)) +(n)> <!ELEMENT (t|a|b|c|e) - O (#PCDATA)>
      <!ELEMENT n - - (#PCDATA) -(n)>`);
    const doc = HTMLDocument.parse("<d><t><n></n><b></d>", { dtd });
    const $ = (name) => doc.querySelector(name);
    expect(doc.getInsertable($("d"), $("t"))).toEqual(["n"]);
    expect(doc.getInsertable($("d"), $("b"))).toEqual(["a", "n"]);
    expect(doc.getInsertable($("d"))).toEqual(["c", "e", "n"]);
    expect(doc.getInsertable($("n"))).toEqual(["#PCDATA"]);
    expect(doc.getInsertable(doc)).toEqual([]);
  });

  it("knows transparent content and exclusions there", () => {
    const doc = HTMLDocument.parse("<a id=block></a><p><a id=inline></a>");
    expect(doc.getInsertable(doc.getElement("block"))).toEqual(
      expect.arrayContaining(["#PCDATA", "div", "svg"]),
    );
    const inline = doc.getInsertable(doc.getElement("inline"));
    expect(inline).toContain("b");
    for (const name of ["div", "a", "button", "li", "custom-element"]) expect(inline).not.toContain(name);
  });
});
