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
    expect(messagesOf(bytes, { scripting: true, obsolete: true })).toEqual([]);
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
    ["<div><option></option></div>", "misplaced-content <option>"],
    ["<div><div><dt></dt></div></div>", "misplaced-content <dt>"],
    ["<dl><div><option></option></div></dl>", "misplaced-content <option>"],
    ["<select><div><p></p></div></select>", "misplaced-content <p>"],
    ["<select><option><div><optgroup></optgroup></div></select>", "misplaced-content <optgroup>"],
    ["<html><head></head><body></body></html>", "missing-content <head>"],
    ["<!DOCTYPE html><p>x", "missing-content"],
    ["<!DOCTYPE html><svg><title>x</title></svg>", "missing-content"],
    ["<!DOCTYPE html><p></p><title>x</title>", "misplaced-content <title>"],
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

  it.each([
    "<dl><div><dt>a<dd>b</div></dl>",
    "<select><div><div><option>a</option><optgroup><div><option>b</div></optgroup></div></div></select>",
    "<select><option><div><b>a</b></div></option></select>",
    "<span><a></a></span><div><a><p></p></a></div>",
  ])("%s is valid", (input) => {
    expect(found(input)).toEqual([]);
  });

  it("reports obsolete markup only when asked to", () => {
    const input =
      "<p ALIGN=left><font size=1>a<p>b</font><table width=9><td abbr=x><th abbr=y></table><body bgcolor=red>";
    const obsolete = (faults) => faults.filter((fault) => fault.startsWith("obsolete"));
    expect(obsolete(found(input))).toEqual([]);
    expect(obsolete(found(input, { obsolete: true }))).toEqual([
      "obsolete-attribute ALIGN=left",
      "obsolete-element <font size=1>",
      "obsolete-attribute width=9",
      "obsolete-attribute abbr=x",
      "obsolete-attribute bgcolor=red",
    ]);
    expect(HTMLDocument.parse(input).validate({ obsolete: true })).toEqual(
      validate(input, { obsolete: true }),
    );
    expect(() => validate("", { obsolete: "yes" })).toThrow(
      expect.objectContaining({ code: "invalid-option" }),
    );
  });

  it("marks as obsolete only what is declared, and all that HTML 4.01 Strict had already dropped", () => {
    const [html5, strict, loose] = ["html5", "html401-strict", "html401-transitional"].map((name) =>
      DTD.get(name),
    );
    for (const { name, subjects, values } of html5.rules.filter(({ name }) => name.startsWith("obsolete"))) {
      for (const subject of subjects) {
        const declared = [...html5.getElement(subject).attributes.keys()];
        expect(declared, `${name} ${subject}`).toEqual(expect.arrayContaining(values));
      }
    }
    const passed = strict.elements.flatMap(({ name, attributes }) =>
      [...loose.getElement(name).attributes.keys()]
        .filter((attribute) => !attributes.has(attribute))
        .filter((attribute) => {
          const faults = validate(`<${name} ${attribute}>`, {
            obsolete: true,
            fragment: name !== "body" && name !== "html",
          });
          return !faults.some(({ code }) => /^(obsolete|undeclared)-/.test(code));
        })
        .map((attribute) => `${name} ${attribute}`),
    );
    // Today's HTML has taken these up again.
    expect(passed.sort()).toEqual([
      "a target",
      "area target",
      "base target",
      "form target",
      "li value",
      "ol start",
      "ol type",
    ]);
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
