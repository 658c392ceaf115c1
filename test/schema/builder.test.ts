import { describe, expect, it } from "vitest";
import { chunks, generateTags, indent, lazy, raw } from "../../src/build/index.js";
import { DTD, HTMLDocument } from "../../src/index.js";
import { Schema } from "../../src/schema/index.js";
import { xpath } from "../../src/xpath/index.js";
import { errorsOf } from "../build/compiler.js";
import { tagsFor } from "../build/generated-tags.js";
import { describeWith } from "../support/needs.js";
import {
  attribute,
  complex,
  derived,
  element,
  fromFiles,
  importing,
  inNamespace,
  ref,
  sequence,
  simple,
  text,
  typed,
  values,
  xsd,
} from "./writing.js";
import { complaintsOf, hasXmllint } from "./xmllint.js";

const choice = (...items) => `<xs:choice minOccurs="0" maxOccurs="unbounded">${items.join("")}</xs:choice>`;

const FILES = {
  "a.xsd": inNamespace(
    "urn:a",
    importing("urn:b", "b.xsd") +
      element(
        "r",
        choice(
          ...[
            text("id"),
            ref("b:party"),
            typed("on", "xs:boolean"),
            typed("sum", "xs:decimal", 'nillable="true"'),
          ],
          ...[typed("sizes", "Sizes"), typed("code", "xs:QName"), typed("shape", "Shape"), ref("r")],
          element(
            "account",
            sequence(element("id", choice(text("iban")) + attribute("scheme", 'use="required"'))),
          ),
          element("status", sequence(typed("id", "State"))),
          element("both", choice(ref("note"), ref("b:note"))),
          element(
            "extra",
            `${choice('<xs:any namespace="##other" processContents="lax"/>')}<xs:anyAttribute namespace="##other" processContents="lax"/>`,
          ),
        ) +
          `${attribute("paid", 'type="xs:boolean"')}${attribute("href")}${attribute("own", 'form="qualified"')}${attribute("v", 'type="xs:int" fixed="2"')}<xs:attribute ref="b:role"/>`,
      ) +
      `<xs:element name="note" type="xs:string"><xs:annotation><xs:documentation>Ends */ a comment</xs:documentation></xs:annotation></xs:element>` +
      simple("State", "xs:string", values("open", "shut")) +
      '<xs:simpleType name="Sizes"><xs:list itemType="xs:int"/></xs:simpleType>' +
      complex("Shape", "", 'abstract="true"') +
      complex("Box", derived("extension", "Shape", sequence(typed("id", "xs:boolean")))),
    'xmlns:a="urn:a" xmlns:b="urn:b"',
  ),
  "b.xsd": inNamespace("urn:b", element("party", choice(text("id"))) + text("note") + attribute("role")),
  "plain.xsd": xsd(element("top", sequence(text("constructor"))), 'targetNamespace="urn:p" xmlns:p="urn:p"'),
};
const schema = fromFiles(FILES);
const t = tagsFor(schema);
const plain = tagsFor(Schema.parse(FILES["plain.xsd"]));
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

const CASES = [
  [
    "the parent's choice of namespace",
    t.r(t.id("<&>"), t.party(t.id("2"))),
    '<r xmlns="urn:a" xmlns:b="urn:b"><id>&lt;&amp;&gt;</id><b:party><b:id>2</b:id></b:party></r>',
  ],
  [
    "booleans",
    t.r({ paid: false, href: false }, false, t.on(false), t.on(true), t.id(false)),
    '<r xmlns="urn:a" paid="false"><on>false</on><on>true</on><id/></r>',
  ],
  [
    "numbers and lists",
    t.r(t.sum(-1.5e-7), t.sum(1e21), t.sizes([1, 2n])),
    '<r xmlns="urn:a"><sum>-0.00000015</sum><sum>1000000000000000000000</sum><sizes>1 2</sizes></r>',
  ],
  [
    "qualified attributes",
    t.r({ own: 1, "b:role": 2, "xmlns:b": "urn:b" }),
    '<r xmlns="urn:a" xmlns:a="urn:a" xmlns:b="urn:b" a:own="1" b:role="2"/>',
  ],
  [
    "a qualified name as a value",
    t.r(t.code("b:x")),
    '<r xmlns="urn:a" xmlns:b="urn:b"><code>b:x</code></r>',
  ],
  [
    "xsi:type and xsi:nil",
    t.r(t.shape({ "xsi:type": "a:Box" }, t.id(false)), t.sum({ "xsi:nil": true })),
    `<r xmlns="urn:a" ${XSI} xmlns:a="urn:a"><shape xsi:type="a:Box"><id>false</id></shape><sum xsi:nil="true"/></r>`,
  ],
  [
    "wildcards",
    t.r({ "xmlns:x": "urn:x" }, t.extra({ "x:y": 1 }, t.note("n"), raw("<x:z/>"))),
    '<r xmlns="urn:a" xmlns:b="urn:b" xmlns:x="urn:x"><extra x:y="1"><b:note>n</b:note><x:z/></extra></r>',
  ],
  [
    "prefixed functions",
    t.r(t.both(t["a:note"](), t["b:note"]())),
    '<r xmlns="urn:a" xmlns:b="urn:b"><both><note/><b:note/></both></r>',
  ],
  [
    "lazy parts",
    t.r(t.party(lazy(() => [t.id(1)])), t.on(lazy(() => false))),
    '<r xmlns="urn:a" xmlns:b="urn:b"><b:party><b:id>1</b:id></b:party><on>false</on></r>',
  ],
  [
    "another schema's unqualified elements",
    t.r(t.extra(plain.top(plain.constructor()))),
    '<r xmlns="urn:a"><extra><p:top xmlns:p="urn:p" xmlns=""><constructor/></p:top></extra></r>',
  ],
];

describe("a schema's tags", () => {
  it.each(CASES)("write %s", (_, markup, expected) => {
    expect(String(markup)).toBe(expected);
  });

  it.each([
    ["ambiguous-name", () => t.both(t.note())],
    ["invalid-name", () => t.code("x:y")],
    ["invalid-name", () => t.extra({ "x:y": 1 })],
    ["invalid-name", () => t.r({ own: 1, "a:own": 2 })],
    ["invalid-name", () => t.r({ 'a="1" b': 1 })],
    ["invalid-value", () => t.r({ xmlns: "urn:other" })],
    ["invalid-value", () => t.r({ "xmlns:b": "urn:other" })],
    ["invalid-value", () => t.id(new Date(0))],
    ["unwritable-text", () => t.id("\x01")],
    ["unsafe-url", () => t.r({ href: "javascript:go()" })],
  ])("refuse with %s", (code, build) => {
    expect(() => String(build())).toThrow(expect.objectContaining({ code }));
  });

  it("write what the listed paths find", () => {
    const doc = HTMLDocument.parse(t.r(t.id("1"), t.party(t.id("2"))), { dtd: "xml" });
    const [{ path, qualifiedPath }] = schema.paths({ from: "r/party/id" });
    expect(xpath(doc, `string(${qualifiedPath})`, { namespaces: schema.namespaces })).toEqual(["2"]);
    expect(xpath(doc, `string(${path})`, { localNames: true })).toEqual(["2"]);
  });

  it("keep strings out of XHTML's scripts", () => {
    const page = tagsFor(
      Schema.parse(
        inNamespace("http://www.w3.org/1999/xhtml", text("script") + element("p", attribute("onclick"))),
      ),
    );
    expect(() => page.script("go()")).toThrow(expect.objectContaining({ code: "unsafe-place" }));
    expect(() => page.p({ onclick: "go()" })).toThrow(expect.objectContaining({ code: "unsafe-place" }));
  });

  it("render deep, endless and indented markup", () => {
    let deep = t.r();
    for (let depth = 0; depth < 20_000; depth++) deep = t.r(deep);
    expect(String(deep)).toHaveLength(20_000 * 7 + 4 + 14);
    function* endless() {
      for (let count = 0; ; count++) yield t.id(count);
    }
    const [first] = chunks(t.r(lazy(endless)), 37);
    expect(first).toBe('<r xmlns="urn:a"><id>0</id><id>1</id>');
    expect(indent(t.r(t.account(t.id({ scheme: 1 }))), { dtd: "xml" })).toContain('\n    <id scheme="1"');
  });

  it("have types that tell the elements of one name apart", () => {
    const right = [
      't.r({ paid: false, v: 2 }, t.id("x"), t.account(t.id({ scheme: "s" }, t.iban("y"))), t.status(t.id("open")));',
      'const id = t.id("open"); t.r(id, t.status(id), t.party(id));',
      't.r(["a", "b"].map((each) => t.id(each)), t.on(false), t.sizes([1, 2]), t.sum({ "xsi:nil": true }));',
      't.shape({ "xsi:type": "a:Box" }, t.id(true));',
      't.extra({ "x:y": 1 }, t.party(), t.note("n"), raw("<x/>"));',
      't.account(t.id({ scheme: "s" }, [1, 2].map((n) => t.iban(n)), Math.random() > 1 && t.iban()));',
    ];
    const wrong = [
      't.account(t.id("x"));',
      't.r(t.id({ scheme: "s" }, t.iban("y")));',
      't.status(t.id("ajar"));',
      't.id({ scheme: "s", typo: 1 });',
      "t.id(t.on(true));",
      't.party(t["a:id"]("x"));',
      "t.shape();",
      't.shape({ "xsi:type": "a:Box" }, t.on(true));',
      't.on({ "xsi:nil": true });',
      "t.r({ v: 3 });",
      "t.extra(t.r());",
    ];
    const preamble = 'import { raw } from "tagwright/build"; import { tags as t } from "./tags.js";';
    const errors = errorsOf(preamble, [...right, ...wrong], { "tags.ts": generateTags(schema) });
    expect(right.map((line) => errors[line])).toEqual(right.map(() => null));
    expect(wrong.filter((line) => errors[line] === null)).toEqual([]);
  }, 60_000);
});

describeWith(hasXmllint, "xmllint", "xmllint", () => {
  it("accepts what a schema's tags write, and not a wrong child", () => {
    expect(
      complaintsOf(
        "a.xsd",
        CASES.map(([, markup]) => markup),
        FILES,
      ),
    ).toEqual([]);
    expect(complaintsOf("a.xsd", [t.r(t.iban())], FILES)).not.toEqual([]);
  });
});

it("lets an attribute be left out whose name every object inherits", () => {
  const attributes = ["constructor", "toString", "valueOf", "k"].map((name) => attribute(name)).join("");
  const source = xsd(element("a", attributes) + element("b", `${attributes}<xs:anyAttribute/>`));
  const lines = [
    't.a({ k: "1" });',
    't.b({ constructor: "1" });',
    'd.a({ k: "1" });',
    "t.a({ valueOf: {} });",
  ];
  const errors = errorsOf('import { tags as t } from "./m.js"; import { tags as d } from "./d.js";', lines, {
    "d.ts": generateTags(
      DTD.parse("<!ELEMENT a EMPTY><!ATTLIST a constructor CDATA #IMPLIED k CDATA #IMPLIED>"),
    ),
    "m.ts": generateTags(Schema.parse(source)),
  });
  expect(lines.map((line) => errors[line])).toEqual([null, null, null, expect.any(String)]);
}, 60_000);
