import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../../src/document/index.js";
import { DTD } from "../../../src/dtd/index.js";
import { catalogResolver, loadDTD } from "../../../src/node/index.js";
import { validate } from "../../../src/parser/index.js";
import { faultsOf, outline } from "../../support/calls.js";
import { editedPage } from "../../support/documents.js";
import { describeWith } from "../../support/needs.js";
import { CATALOG, hasRealDTDs, REAL_DTD_PACKAGES, realDTDs } from "../../support/real-dtds.js";
import { scratchFolder } from "../../support/scratch.js";

const declaration = (changes = {}) => {
  const usual = { start: "", part: ".-", general: "YES", entity: "NO", delimiters: "", shortref: "SGMLREF" };
  const { start, part, general, entity, delimiters, shortref, omit, short } = {
    ...usual,
    omit: "YES",
    short: "YES",
    ...changes,
  };
  return `<!SGML "ISO 8879:1986" -- OMITTAG NO > -- SCOPE DOCUMENT SYNTAX
    NAMING LCNMSTRT "${start}" UCNMSTRT "${start}" LCNMCHAR "${part}" UCNMCHAR "${part}"
    NAMECASE GENERAL ${general} ENTITY ${entity} DELIM GENERAL SGMLREF ${delimiters} SHORTREF ${shortref} NAMES SGMLREF
    FEATURES MINIMIZE DATATAG NO OMITTAG ${omit} RANK NO SHORTTAG ${short} APPINFO NONE>\n`;
};
const NOTE = `<!ELEMENT note O O (p+)> <!ELEMENT p - O (#PCDATA|b)*> <!ELEMENT b - - (#PCDATA)>
  <!ATTLIST p id ID #IMPLIED> <!ENTITY who "Ann">`;
const codes = (text, options) => validate(text, options).map(({ code }) => code);
const asked = { dtdFromDoctype: true };

describe.each([
  ["in the document", (given, body) => [`${given}<!DOCTYPE note [${NOTE}]>${body}`, asked]],
  ["in front of a DTD", (given, body) => [body, { dtd: DTD.parse(given + NOTE) }]],
  ["after toString", (given, body) => [body, { dtd: DTD.parse(DTD.parse(given + NOTE).toString()) }]],
  [
    "from SGMLDECL",
    (given, body) => {
      const folder = scratchFolder({ catalog: "SGMLDECL my.dcl", "my.dcl": given, "note.dtd": NOTE });
      return [body, { dtd: loadDTD(join(folder, "note.dtd"), { catalogs: [join(folder, "catalog")] }) }];
    },
  ],
  [
    "from DTDDECL",
    (given, body) => {
      const catalog = 'SGMLDECL other.dcl DTDDECL "-//T//Note" my.dcl PUBLIC "-//T//Note" note.dtd';
      const folder = scratchFolder({
        catalog,
        "other.dcl": declaration(),
        "my.dcl": given,
        "note.dtd": NOTE,
      });
      const resolve = catalogResolver([join(folder, "catalog")]);
      return [`<!DOCTYPE note PUBLIC "-//T//Note">${body}`, { ...asked, resolve }];
    },
  ],
])("an SGML declaration %s", (_, place) => {
  it.each([
    [{}, "<p>a<p><b/c/", []],
    [{ omit: "NO" }, "<note><p>a</p></note>", []],
    [{ omit: "NO" }, "<note><p>a<p>b</note>", ["unclosed-element", "unclosed-element"]],
    [{ omit: "NO" }, "<p>a</p></note>", ["missing-start-tag"]],
    [{ short: "NO" }, "<p id=a><b>c</>", ["unquoted-value", "malformed-tag"]],
    [{ short: "NO" }, "<p>a <> b", []],
    [{ general: "NO" }, "<p id=a><p id=A><B>", ["undeclared-element"]],
    [{}, "<p>&WHO;", ["undeclared-entity"]],
    [{ entity: "YES" }, "<p>&WHO;", []],
    [{}, '<p id="a_b">&who_', ["invalid-attribute-value"]],
    [{ part: "_$" }, '<p id="a_b$">', []],
  ])("with %j finds in %j the faults %j", (changes, body, expected) => {
    expect(codes(...place(declaration(changes), body))).toEqual(expected);
  });

  it("has `<>` repeat the element that ended last, under OMITTAG NO", () => {
    const body = "<note><p><b>a</b><>b</></p><>c</></note>";
    expect(outline(...place(declaration({ omit: "NO" }), body))).toBe(
      'note p b "a" /b b "b" /b /p p "c" /p /note',
    );
  });

  it("has an edit write the end tags that it requires", () => {
    const [input, options] = place(declaration({ omit: "NO" }), "<note><p>a</p></note>");
    const result = editedPage(input, (doc, $) => doc.insertAfterEnd($("p"), "<p>b"), options);
    expect(result).toBe(input.replace("</note>", "<p>b</p></note>"));
  });
});

it("lets a DTD have its name characters and short references", () => {
  const given = declaration({ start: "$", part: "+", shortref: 'NONE "=>"' });
  const dtd = DTD.parse(`${given}<!ENTITY % m+ "(#PCDATA)"> <!ENTITY % n "%m+;"> <!ELEMENT $c++ - - %n;>
    <!ENTITY to CDATA "→"> <!SHORTREF m "=>" to> <!USEMAP m $c++>`);
  for (const each of [dtd, DTD.parse(dtd.toString())])
    expect(outline("<$C++>a=>b=c</$c++>", { dtd: each })).toBe('$c++ "a→b=c" /$c++');
});

it("changes the features of a DTD that is loaded already, but not the case of its names", () => {
  const options = { dtd: DTD.parse(NOTE) };
  expect(codes(`${declaration({ omit: "NO" })}<note><p></note>`, options)).toEqual(["unclosed-element"]);
  expect(faultsOf(`${declaration({ general: "NO" })}<P>`, options)).toMatchObject([
    { code: "unsupported-feature", message: expect.stringContaining("NAMECASE") },
  ]);
});

it("says that other delimiters are not taken", () => {
  expect(DTD.parse(declaration({ delimiters: 'STAGO "{"' }) + NOTE).warnings).toMatchObject([
    { code: "unsupported-feature", message: expect.stringContaining("STAGO") },
  ]);
});

it.each(["normalized", "pretty"])("stays in front of a document that is written %s", (format) => {
  const prolog = `${declaration({ omit: "NO" })}<!DOCTYPE note [${NOTE}]>`;
  const written = HTMLDocument.parse(`${prolog}<note><p>a</></note>`, asked).toHTML({ format });
  expect(written.startsWith(prolog)).toBe(true);
  expect(codes(written, asked)).toEqual([]);
});

describeWith(hasRealDTDs, REAL_DTD_PACKAGES, "DocBook's own declaration", () => {
  it("makes a missing end tag a fault", () => {
    const { declaration, doctype } = realDTDs.find(({ name }) => name === "DocBook 4.5");
    const options = { ...asked, resolve: catalogResolver([CATALOG]) };
    const text = `${doctype}<chapter id="a_b"><title>T</title><para>a<para>b</para></chapter>`;
    expect(codes(text, options)).toEqual([]);
    expect(codes(readFileSync(declaration, "latin1") + text, options)).toEqual(["unclosed-element"]);
  });
});
