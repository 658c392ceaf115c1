import { describe, expect, it } from "vitest";
import { DTD } from "../../../src/dtd/index.js";
import { LimitError } from "../../../src/errors.js";
import { events, ParseError, parse } from "../../../src/parser/index.js";
import { callsOf, faultsOf, outline } from "../../support/calls.js";

const dtd = DTD.parse(`
  <!ENTITY % draft "IGNORE"> <!ENTITY % final "INCLUDE">
  <!ENTITY name "Ada"> <!ENTITY signed "by <b>&name;</b>."> <!ENTITY less CDATA "<b>"> <!ENTITY page PI "break">
  <!ENTITY closer "</half>]]>"> <!ENTITY nothing ""> <!ENTITY loop "a&loop;"> <!ENTITY far SYSTEM "far.txt">
  <!NOTATION gif SYSTEM> <!ENTITY logo SYSTEM "logo.gif" NDATA gif>
  <!ELEMENT p     - O (#PCDATA|b|br|raw|half|ref)* +(note)>
  <!ELEMENT (b|note|ref) - - (#PCDATA)>
  <!ELEMENT br    - O EMPTY>
  <!ELEMENT raw   - - CDATA>
  <!ELEMENT half  - O RCDATA>
  <!ATTLIST p     align (left|right) left  v CDATA #FIXED "1"  title CDATA #IMPLIED  keys NAMES #IMPLIED>
  <!ATTLIST b     tone CDATA #CURRENT>
  <!ATTLIST ref   to CDATA #CONREF>`);
const xml = DTD.parse("<!ELEMENT p (#PCDATA|B|br)*> <!ELEMENT B (#PCDATA)> <!ELEMENT br EMPTY>");

const read = (input, options = {}) => outline(input, { dtd, ...options });
const codesOf = (input, options = {}) => faultsOf(input, { dtd, ...options }).map(({ code }) => code);
const attributesOf = (input, index = 0) =>
  callsOf(input, { dtd }).filter(({ type }) => type === "start")[index].attributes;

describe("valid SGML", () => {
  it.each([
    ["an empty end tag", "<p><b>a</>b", 'p b "a" /b "b" [/p]'],
    ["unclosed tags", "<p<b>a</b</p>", 'p b "a" /b /p'],
    ["delimiters that begin nothing", "<p>a & b < c &# </ <!", 'p "a & b < c &# </ <!" [/p]'],
    ["references", "<p>&name; &name &#65;&#x42;&#SPACE;&less;", 'p "Ada Ada AB <b>" [/p]'],
    ["a line end that closes a reference", "<p>&name\nm", 'p "Adam" [/p]'],
    ["an entity that holds markup", "<p>&signed;", 'p "by " b "Ada" /b "." [/p]'],
    ["comments", "<p><!-- a -- -- b -- ><!>", "p #comment #comment [/p]"],
    [
      "marked sections",
      "<p><![ %draft; [a<![[]]>]]><![%final;[<b>b</b>]]><![CDATA[<&name;]]>",
      'p b "b" /b "<&name;" [/p]',
    ],
    ["an RCDATA section", "<p><![RCDATA[<b>&signed;]]>", 'p "<b>by <b>Ada</b>." [/p]'],
    ["CDATA content", "<p><raw><b>&name;]]></raw>", 'p raw "<b>&name;]]>" /raw [/p]'],
    ["RCDATA content, ended by its parent", "<p><half><b>&name;</p>", 'p half "<b>Ada" [/half] /p'],
    [
      "an end tag in an entity in RCDATA",
      "<p><half>&signed;&closer;",
      'p half "by <b>Ada</b>.</half>]]>" [/half] [/p]',
    ],
    ["a slash in an entity in RCDATA", "<p><half/&closer;/", 'p half "</half>]]>" /half [/p]'],
    ["a section's end in an entity in that section", "<p><![RCDATA[&closer;]]>", 'p "</half>]]>" [/p]'],
    ["#CONREF", "<p><ref to=x>a<ref>b</ref>", 'p ref [/ref] "a" ref "b" /ref [/p]'],
    ["the first and last line end", "<p>\n\na\r\nb\n\n</p>\n", 'p "\\na\\nb\\n" /p'],
    ["a line of only a comment", "<p>a\n<!---->\nb", 'p "a" #comment "\\nb" [/p]'],
    ["a line of only an empty entity", "<p>a\n&nothing;\nb", 'p "a\\n" "\\nb" [/p]'],
    ["a line end before a child", "<p>a\n<b>b</b>", 'p "a\\n" b "b" /b [/p]'],
    ["a line end before an included element", "<p>a\n<note></note>b", 'p "a" note /note "\\nb" [/p]'],
    ["a line end as a reference", "<p>&#10;a&#10;", 'p "\\na\\n" [/p]'],
    ["a byte-order mark and header lines", "\uFEFFA:1\r\nB-C: 2\r\n\r\n<p>", "p [/p]"],
  ])("has %s", (_, input, expected) => {
    expect(read(input)).toBe(expected);
    expect(codesOf(input)).toEqual([]);
  });

  it.each([
    ["<![CDATA[\n  a]]>", '[list] [item] "  a" [/item] [/list]'],
    ["<![RCDATA[ ]]><item>a", '[list] [item] " " [/item] item "a" [/item] [/list]'],
    ["<![INCLUDE[\n  a]]>", '[list] [item] "a" [/item] [/list]'],
  ])(
    "has white space that is text in a section of character data, and in no other: %j",
    (input, expected) => {
      const list = DTD.parse("<!ELEMENT list O O (item+)> <!ELEMENT item O O (#PCDATA)>");
      expect(read(input, { dtd: list })).toBe(expected);
    },
  );

  it("has processing instructions, also as entities", () => {
    const found = [...events("<?a b?><p>&page;", { dtd })].filter(
      ({ type }) => type === "processingInstruction",
    );
    expect(found).toMatchObject([
      { text: "a b?", start: 0, end: 7 },
      { text: "break", start: 10, end: 16 },
    ]);
  });

  it("puts all that an entity holds at its reference", () => {
    const ranges = callsOf("<p>&signed;", { dtd }).flatMap(({ start, end }) =>
      start === undefined ? [] : `${start}-${end}`,
    );
    expect(ranges).toEqual(["0-3", "3-11", "3-11", "3-11", "3-11", "3-11", "11-11"]);
  });
});

describe("attributes", () => {
  it("come as written, and then the defaults", () => {
    expect(attributesOf("<P TITLE=Ab RIGHT>")).toEqual([
      ["title", "Ab"],
      ["align", "right"],
      ["v", "1"],
    ]);
  });

  it("are normalized by their type", () => {
    expect(
      Object.fromEntries(attributesOf('<p title=" a\r\n&name;\t&#10;" keys=" A\n b " align=" Right ">')),
    ).toMatchObject({
      title: " a Ada \n",
      keys: "A b",
      align: "right",
    });
  });

  it("keep the last value if #CURRENT", () => {
    expect(attributesOf("<p><b tone=low></b><b></b>", 2)).toEqual([["tone", "low"]]);
  });

  it("of HTML 4 read a minimized value, and give an implied tag its defaults", () => {
    const tags = [...events("<title></title><input checked>", { dtd: "html401-transitional" })];
    const find = (name) => tags.find((tag) => tag.name === name).attributes;
    expect([...find("input")]).toEqual([
      ["checked", "checked"],
      ["type", "text"],
    ]);
    expect(find("html").get("version")).toBe("-//W3C//DTD HTML 4.01 Transitional//EN");
  });
});

describe("faulty SGML is repaired and reported", () => {
  it.each([
    ["<p title=/a?b>", "p [/p]", "unquoted-value"],
    ["<p title=>", "p [/p]", "missing-attribute-value"],
    ["<p v=1 V=1>", "p [/p]", "duplicate-attribute"],
    ['<p "v=1>', "p [/p]", "malformed-tag"],
    ["<p></p v=1>", "p /p", "malformed-tag"],
    ["<p><b />a", 'p b [/b] "a" [/p]', "self-closing-tag"],
    ['<p>a<b tone="b>c', 'p "a<b tone=\\"b>c" [/p]', "eof-in-tag"],
    ["<p><raw>a</b></raw>", 'p raw "a</b>" /raw [/p]', "end-tag-in-raw-text"],
    ["<p><!-- a -- b -->c", 'p #comment "c" [/p]', "malformed-comment"],
    ["<p><!-- a", "p #comment [/p]", "eof-in-comment"],
    ["<p><![if a]>b", 'p #comment "b" [/p]', "malformed-declaration"],
    ["<p><![%none;[a]]>", 'p "a" [/p]', "malformed-declaration"],
    ["<p><?a", 'p "<?a" [/p]', "malformed-declaration"],
    ["<p><![CDATA[a", 'p "a" [/p]', "unclosed-section"],
    ["<p>a]]>", 'p "a]]>" [/p]', "unescaped-character"],
    ["<p>a\x01", 'p "a\\u0001" [/p]', "control-character"],
    ["<p>AT&T;", 'p "AT&T;" [/p]', "undeclared-entity"],
    ["<p>&amp;", 'p "&" [/p]', "undeclared-entity"],
    ["<p>&far;", 'p "&far;" [/p]', "unresolved-entity"],
    ["<p>&loop;", 'p "a&loop;" [/p]', "recursive-entity"],
    ['<p title="&loop;">', "p [/p]", "recursive-entity"],
    ['<p title="&far;">', "p [/p]", "misplaced-entity"],
    ["<p>&#xD800;", 'p "\uFFFD" [/p]', "invalid-character-reference"],
    ["<p>&#a;", 'p "&#a;" [/p]', "invalid-character-reference"],
    ["<p>&#150;", 'p "–" [/p]', "control-character-reference"],
    ["<p><!DOCTYPE p>", "p [/p]", "misplaced-doctype"],
    ["stray<p>", '"stray" p [/p]', "misplaced-content"],
  ])("%j", (input, expected, code) => {
    expect(read(input)).toBe(expected);
    expect(codesOf(input)).toEqual([code]);
  });

  it.each([
    ["<p><(other)b>", "CONCUR"],
    ["<p><!USELINK set>", "LINK"],
    ["<p>&logo;", "NDATA"],
    ['<!SGML "ISO 8879:1986" -- > -- CHARSET><p>', "SGML declaration"],
  ])("%j names a feature that is left out", (input, feature) => {
    expect(faultsOf(input, { dtd })).toMatchObject([
      { code: "unsupported-feature", message: expect.stringContaining(feature) },
    ]);
  });

  it("or throws under `strict`", () => {
    expect(() => parse("<p>&nosuch;", {}, { dtd, strict: true })).toThrow(ParseError);
  });
});

describe("XML", () => {
  it.each([
    ["<p><B/><br/><br></br></p>", "p B [/B] br/ br /br /p", []],
    ["<?xml version='1.0'?>\n<p>\na\r\n&apos;&#150;<![CDATA[<]]></p>\n", 'p "\\na\\n\'\u0096" "<" /p', []],
    ["<p><b></b></p>", "p b /b /p", ["undeclared-element"]],
    ["<p><br>a</p>", 'p br/ "a" /p', ["unclosed-element"]],
    ["<p><B>a</p>", 'p B "a" [/B] /p', ["unclosed-element"]],
    ["<p><B><B></B></B></p>", "p B B /B /B /p", ["misplaced-content"]],
    ["<p>a & b < c</p>", 'p "a & b < c" /p', ["unescaped-character", "unescaped-character"]],
    [
      "<p a=b c d=''e=''></>",
      "p /p",
      ["unquoted-value", "missing-attribute-value", "malformed-tag", "malformed-tag"],
    ],
  ])("%j", (input, expected, codes) => {
    expect(read(input, { dtd: xml })).toBe(expected);
    expect(codesOf(input, { dtd: xml })).toEqual(codes);
  });
});

describe("entities", () => {
  const bomb = (leaf) => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`,
    );
    return `<!DOCTYPE p [<!ENTITY e0 "${leaf}">${levels.join("")}]>`;
  };

  it.each([
    ["text", `${bomb("ha")}<p>&e12;`],
    ["nothing", `${bomb("")}<p>&e12;`],
    ["a value", `${bomb("ha")}<p title="&e12;">`],
  ])("that multiply into %s are stopped", (_, input) => {
    expect(() => parse(input, {}, { dtd })).toThrow(
      expect.objectContaining({ constructor: LimitError, limit: "entityExpansion" }),
    );
  });

  it("that are no longer than their references count for nothing", () => {
    expect(read(`<p>${"&name;".repeat(50)}`, { limits: { entityExpansion: 10 } })).toContain(
      "Ada".repeat(50),
    );
  });

  it("nest to any depth within that limit", () => {
    const chain = Array.from({ length: 20_000 }, (_, level) => `<!ENTITY e${level} "&e${level + 1};">`);
    expect(read(`<!DOCTYPE p [${chain.join("")}<!ENTITY e20000 "end">]><p>&e0;`)).toBe('p "end" [/p]');
  });

  it("that are external come from `resolve`, once", () => {
    const asked = [];
    const resolve = (_, systemId) => asked.push(systemId) && "<b>far</b>";
    expect(read("<p>&far;&far;", { resolve })).toBe('p b "far" /b b "far" /b [/p]');
    expect(asked).toEqual(["far.txt"]);
  });
});
