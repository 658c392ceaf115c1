import { describe, expect, it } from "vitest";
import { DTD, HTMLDocument, validate } from "../../src/index.js";
import { detectDTD, rivalOf } from "../../src/parser/internal.js";
import { readBySaxes } from "./oracle.js";

const DECLARATION = '<?xml version="1.0" encoding="US-ASCII"?>';
const refused = expect.objectContaining({ code: "inexpressible-edit" });

describe("an edit of OFX 2", () => {
  const statement = (status, header = `${DECLARATION}\n<?OFX OFXHEADER="200"?>\n`) =>
    `${header}<OFX><SIGNONMSGSRSV1><SONRS><STATUS>${status}</STATUS></SONRS></SIGNONMSGSRSV1></OFX>`;
  const open = (header) =>
    HTMLDocument.parse(Buffer.from(statement("<CODE>0</CODE>", header)), { dtd: "auto" });

  it.each([
    ["<MESSAGE>a", "<MESSAGE>a</MESSAGE>"],
    ["<SEVERITY>a<MESSAGE>b", "<SEVERITY>a</SEVERITY><MESSAGE>b</MESSAGE>"],
    ["<MESSAGE>AT&T <> b</message>", "<MESSAGE>AT&amp;T &lt;&gt; b</MESSAGE>"],
    ["<MESSAGE>a&nbsp;b</MESSAGE>", "<MESSAGE>a&#160;b</MESSAGE>"],
    ["<MESSAGE>é€</MESSAGE>", "<MESSAGE>&#233;&#8364;</MESSAGE>"],
    ["\n <MESSAGE ><![CDATA[&]]></MESSAGE>", "\n <MESSAGE ><![CDATA[&]]></MESSAGE>"],
  ])("writes %j as XML", (markup, written) => {
    const doc = open();
    doc.insertBeforeEnd(doc.querySelector("status"), markup);
    const text = Buffer.from(doc.toBytes()).toString("latin1");
    expect(text).toBe(statement(`<CODE>0</CODE>${written}`));
    expect(() => readBySaxes(text)).not.toThrow();
  });

  it.each([
    ["setText", "\x01"],
    ["setInnerHTML", "&#1;"],
    ["setAttribute", "a", "\x01"],
  ])("refuses a control character in %s", (method, ...rest) => {
    const doc = open();
    expect(() => doc[method](doc.querySelector("code"), ...rest)).toThrow(refused);
    expect(doc.toHTML()).toBe(statement("<CODE>0</CODE>"));
  });

  it.each(["<OFX/>", "x"])("refuses %s beside the root", (markup) => {
    const doc = open();
    expect(() => doc.insertAfterEnd(doc.querySelector("ofx"), markup)).toThrow(refused);
  });

  it("is not how OFX 1 is edited", () => {
    const doc = open("OFXHEADER:100\n");
    doc.insertBeforeEnd(doc.querySelector("status"), "<MESSAGE>a");
    expect(doc.toHTML()).toContain("<MESSAGE>a</STATUS>");
  });
});

it.each([
  ["", "&#160;"],
  ["<!DOCTYPE html>", "&#160;"],
  ['<!DOCTYPE html [<!ENTITY me "Ann">]>', "&#160;"],
  ['<!DOCTYPE html [<!ENTITY nbsp "&#160;">]>', "&nbsp;"],
  ['<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.1//EN" "xhtml11.dtd">', "&nbsp;"],
])("XHTML after %j gets a new no-break space as %s", (doctype, written) => {
  const doc = HTMLDocument.parse(`${doctype}<html></html>`, { dtd: "xhtml" });
  const markup = (space) => `<p title="${space}">${space}&amp;<![CDATA[&nbsp;]]><!--&nbsp;--></p>`;
  doc.setInnerHTML(doc.root, markup("&nbsp;"));
  expect(doc.toHTML()).toBe(`${doctype}<html>${markup(written)}</html>`);
});

it("an empty element with an end tag does not hinder an edit before it", () => {
  const dtd = DTD.parse("<!ELEMENT r (b*)><!ELEMENT b EMPTY>", { syntax: "xml" });
  const doc = HTMLDocument.parse("<r><b/><b></b></r>", { dtd });
  doc.setAttribute(doc.querySelector("b"), "k", "v");
  expect(doc.toHTML()).toBe('<r><b k="v"/><b></b></r>');
});

describe("a DOCTYPE", () => {
  it.each([
    '<!DOCTYPE r [<!ENTITY e "x">]><r><a/><a/><a>&e;</a></r>',
    '<!DOCTYPE r SYSTEM "r.dtd"><r><a/><a/><a b="&e;"/></r>',
    '<!DOCTYPE r [<!ATTLIST a b CDATA "c">]><r><a/><a/></r>',
  ])("stays in %s", (text) => {
    const doc = HTMLDocument.parse(text, { dtd: "xml" });
    expect(() => doc.removeElement(doc.firstChild)).toThrow(refused);
    expect(doc.toHTML()).toBe(text);
  });

  it("can go if nothing needs it", () => {
    const doc = HTMLDocument.parse('<!DOCTYPE r SYSTEM "r.dtd"><r>&amp;<!--&e;--></r>', { dtd: "xml" });
    doc.removeElement(doc.firstChild);
    expect(doc.toHTML()).toBe("<r>&amp;<!--&e;--></r>");
  });

  it("can hold a very long entity", () => {
    const text = `<!DOCTYPE a [<!ENTITY e "${"a".repeat(9_600_000)}">]><a/>`;
    expect(validate(text, { dtd: "xml" })).toEqual([]);
  });

  it("cannot give each of many tags a vast number of defaults", () => {
    const list = Array.from({ length: 2000 }, (_, n) => `b${n} CDATA ""`).join(" ");
    const text = `<!DOCTYPE r [<!ATTLIST a ${list}>]><r>${'<a c=""/>'.repeat(2000)}</r>`;
    expect(() => HTMLDocument.parse(text, { dtd: "xml" })).toThrow(/past the limit/);
  });

  it("pays for the entities in each default", () => {
    const list = Array.from({ length: 20 }, (_, n) => `b${n} CDATA "&e;"`).join(" ");
    const text = `<!DOCTYPE a SYSTEM "a" [<!ENTITY e "&unread;"><!ATTLIST a ${list}>]><a/>`;
    expect(() => validate(text, { dtd: "xml", limits: { entityExpansion: 500 } })).toThrow(/past the limit/);
  });
});

it.each([
  ['<Project><A B="{% y %}"/><A/></Project>', "a.props", "jinja", "xml"],
  ['<feed xmlns="urn:f"><t>{{ x }}</t></feed>', "", "jinja", "xml"],
  ["<div>{% y %}<Part/></div>", "", "jinja", undefined],
  ["<table><row>1</row></table>", "a.dat", "html5", "xml"],
  ["<web-app><servlet><link>a</link></servlet></web-app>", "", "html5", "xml"],
  ["<table><row>1</row></table>", "a.html", "html5", undefined],
  ["<my-app><my-bar>a</my-bar></my-app>", "", "html5", undefined],
  [`${DECLARATION}<OFX-log/>`, "a.xml", "xml", undefined],
  [`${DECLARATION}<html-doc/>`, "a.xml", "xml", undefined],
])("%s named %j is %s, or else %s", (text, name, chosen, rival) => {
  expect([detectDTD(text, name).name, rivalOf(DTD.get(chosen), text, name)?.name]).toEqual([chosen, rival]);
});
