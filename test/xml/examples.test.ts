import { describe, expect, it } from "vitest";
import { DocumentParser, DTD, HTMLDocument, parse, validate } from "../../src/index.js";
import { rivalOf } from "../../src/parser/internal.js";
import { bytesOf } from "../support/bytes.js";

const xml = (text, options) => HTMLDocument.parse(text, { dtd: "xml", ...options });
const codesOf = (text, options) => validate(text, { dtd: "xml", ...options }).map(({ code }) => code);
const DC = "http://purl.org/dc/elements/1.1/";
const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const DECLARATION = '<?xml version="1.0"?>';

function edited(text, [method, selector, ...rest], dtd = "xml") {
  const doc = xml(text, { dtd });
  try {
    doc[method](
      doc.querySelector(selector),
      ...rest.map((each) => (/^\$/.test(each) ? doc.querySelector(each.slice(1)) : each)),
    );
    return doc.toHTML();
  } catch (error) {
    expect([error.code, doc.toHTML()]).toEqual(["inexpressible-edit", text]);
    return `refused: ${error.message}`;
  }
}

describe("well-formed XML", () => {
  it.each([
    "<氏名・住所 𠮷・='1'/>",
    '<!DOCTYPE a [<!ELEMENT a EMPTY><!ELEMENT a ANY><?pi a>"b?>]><b><a>text</a></b>',
    '<!DOCTYPE a SYSTEM "unread.dtd"><a>&mdash;</a>',
    '<!DOCTYPE a [<!ENTITY % e SYSTEM "unread.ent">%e;]><a>&mdash;</a>',
    '<?xml-stylesheet href="a>b"?><!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>',
  ])("has no diagnostics: %s", (text) => {
    const doc = xml(text);
    expect([doc.diagnostics, doc.root.parentNode, doc.toHTML(), doc.dtd.name]).toEqual([
      [],
      doc,
      text,
      "xml",
    ]);
  });

  it("gets defaults from an attribute list without a declaration of its element", () => {
    const { root } = xml(
      '<!DOCTYPE a [<!ATTLIST a xmlns CDATA "urn:a" n NMTOKENS #IMPLIED>]><a n=" 1  2 "/>',
    );
    expect([root.namespace, root.getAttribute("n")]).toEqual(["urn:a", "1 2"]);
  });

  it("is validated by its own declarations, if it has them all", () => {
    const text = "<!DOCTYPE a [<!ELEMENT a (b)><!ELEMENT b EMPTY>]><a><b/><b/></a>";
    expect([codesOf(text), xml(text).validate().length]).toEqual([["misplaced-content"], 1]);
    expect(codesOf(text.replace("a [", 'a SYSTEM "more.dtd" ['))).toEqual([]);
  });

  it("reads as running text where elements stand among words", () => {
    expect(xml("<r><a>one</a><p>t<b>w</b>o</p></r>").toText()).toBe("one\ntwo");
  });

  it("is indented only where white space is no part of the text", () => {
    const text = "<r><a><b/></a><p>x<i>y</i></p><p><i>z</i></p><q><i/> <i/></q></r>";
    expect(xml(text).toHTML({ format: "pretty" })).toBe(
      "<r>\n  <a>\n    <b/>\n  </a>\n  <p>x<i>y</i></p>\n  <p><i>z</i></p>\n  <q><i/> <i/></q>\n</r>\n",
    );
  });

  it.each([
    '<text xmlns="http://www.w3.org/2000/svg"><tspan>a</tspan><tspan>b</tspan></text>',
    `<div ${XHTML}><b>a</b><i>b</i></div>`,
  ])("is not indented in %s", (content) => {
    expect(xml(`<r>${content}</r>`).toHTML({ format: "pretty" })).toBe(`<r>\n  ${content}\n</r>\n`);
  });

  it("is not formatted if an entity would be lost", () => {
    expect(() => xml('<!DOCTYPE a SYSTEM "a.dtd"><a>&mdash;</a>').toHTML({ format: "pretty" })).toThrow(
      /&mdash;/,
    );
  });
});

describe("validate", () => {
  it.each([
    ["<e>&#1;</e>", "invalid-character-reference"],
    ["<e>&#X41;</e>", "invalid-character-reference"],
    ["<e/ >", "malformed-tag"],
    ["<e \u{f0000}/>", "malformed-tag"],
    [` ${DECLARATION}<e/>`, "malformed-declaration"],
    ['<?xml encoding="UTF-8"?><e/>', "malformed-declaration"],
    ["<e/><e/>", "misplaced-content"],
    ["<e/>text", "misplaced-content"],
    ["", "missing-content"],
    ["<e>&nbsp;</e>", "undeclared-entity"],
  ])("finds the fault in %j", (text, code) => {
    expect(codesOf(text)).toEqual([code]);
  });

  it("reports the faults of a DTD, which still loads", () => {
    const dtd = DTD.parse("<!ELEMENT a EMPTY><!ATTLIST a x ID #IMPLIED y ID #IMPLIED>");
    expect(codesOf("<a/>", { dtd })).toEqual(["invalid-declaration"]);
  });
});

describe("namespaces", () => {
  const text = `<p xmlns="urn:p" xmlns:x="${DC}"><x:creator x:role="a"/><creator xmlns="${DC}"/><creator xmlns=""/></p>`;
  const names = (doc, selector, namespaces) =>
    doc.querySelectorAll(selector, { namespaces }).map(({ name }) => name);

  it("are reported with both tags", () => {
    const seen = [];
    const note = ({ namespace }) => seen.push(namespace);
    parse(text, { handleStartTag: note, handleEndTag: note }, { dtd: "xml" });
    expect(seen).toEqual(["urn:p", DC, DC, DC, DC, "", "", "urn:p"]);
  });

  it("are found by a selector under any prefix", () => {
    const doc = xml(text);
    expect(names(doc, "dc|creator", { dc: DC })).toEqual(["x:creator", "creator"]);
    expect(names(doc, "creator", { "": DC })).toEqual(["x:creator", "creator"]);
    expect(names(doc, "dc|*[dc|role=a]", { dc: DC })).toEqual(["x:creator"]);
    expect(names(doc, "dc|creator", { dc: "urn:other" })).toEqual([]);
    expect(names(doc, "x|creator")).toEqual(["x:creator"]);
    expect(() => names(doc, "a", { dc: 1 })).toThrow(expect.objectContaining({ code: "invalid-argument" }));
  });

  it("follow edits", () => {
    const doc = xml(text);
    const [added] = doc.insertBeforeEnd(doc.root, "<x:title/>");
    expect(added.namespace).toBe(DC);
    doc.setAttribute(doc.root, "xmlns:x", "urn:new");
    expect(added.namespace).toBe("urn:new");
  });

  it("go along with an element that is written alone", () => {
    expect(xml(text).root.firstChild.toHTML({ format: "xml" })).toBe(
      `<x:creator xmlns:x="${DC}" xmlns="urn:p" x:role="a"/>`,
    );
  });

  it("are declared anew by the XML format where the document's are blank", () => {
    expect(xml("<a:b xmlns:a=' '/>").toHTML({ format: "xml" })).toBe('<a:b xmlns:a="urn:x-prefix:a"/>');
  });

  it("can come from a DTD's rule", () => {
    const dtd = DTD.parse('<?tagwright syntax xml><?tagwright namespace a : "urn:a"><!ELEMENT a:Doc EMPTY>');
    const doc = xml("<a:Doc/>", { dtd });
    expect([doc.diagnostics, doc.root.name, doc.root.namespace]).toEqual([[], "a:Doc", "urn:a"]);
  });
});

describe("an edit", () => {
  const SCOPED = '<r><s xmlns:p="urn:p"><p:a/></s><t/></r>';
  const UNREAD = '<!DOCTYPE a SYSTEM "a.dtd"><a href="&site;/b">b&mdash;c</a>';

  it.each([
    ['<m><item id="a"/><item id="b"/></m>', ["removeElement", "#a"], '<m><item id="b"/></m>'],
    ["<a/>", ["setText", "a", "x & <y>"], "<a>x &amp; &lt;y&gt;</a>"],
    ["<a/>", ["setInnerHTML", "a", "<b>x & y"], "<a><b>x &amp; y</b></a>"],
    ["<a>]]<b/>></a>", ["removeElement", "b"], "<a>]]&gt;</a>"],
    ["<a>R&D<b/></a>", ["setAttribute", "b", "id", "1"], '<a>R&D<b id="1"/></a>'],
    ["<a><p:b/></a>", ["insertBeforeEnd", "a", "<p:c/>"], "<a><p:b/><p:c/></a>"],
    [UNREAD, ["setText", "a", "b&mdash;c"], UNREAD],
    [UNREAD, ["setText", "a", "d&e;"], UNREAD.replace("b&mdash;c", "d&amp;e;")],
    [UNREAD, ["setAttribute", "a", "href", "&site;/c"], UNREAD.replace("/b", "/c")],
  ])("of %s is made", (text, call, expected) => {
    expect(edited(text, call)).toBe(expected);
  });

  it.each([
    ["<a/>", ["insertAfterEnd", "a", "<b/>"], /second root/],
    ["<a/>", ["insertBeforeStart", "a", "<b/>"], /second root/],
    ["<a>x</a>", ["unwrapElement", "a"], /outside the root/],
    ["<a/>", ["setText", "a", "\x01"], /control character/],
    ["<a/>", ["setAttribute", "a", "b", "\x01"], /control character/],
    ["<a/>", ["setInnerHTML", "a", "<b c=d/>"], /quotes/],
    ["<a/>", ["setAttribute", "a", "xlink:href", "b"], /xmlns:xlink/],
    ["<a/>", ["setInnerHTML", "a", "<p:b/>"], /xmlns:p/],
    [SCOPED, ["setAttribute", "s", "p:b:c", "d"], /not a prefix and a name/],
    [SCOPED, ["setInnerHTML", "s", "<p:/>"], /not a prefix and a name/],
    [SCOPED, ["setAttribute", "s", "xmlns:xml", "urn:p"], /reserved/],
    [SCOPED, ["setInnerHTML", "s", '<b xmlns:q=""/>'], /cannot be empty/],
    [SCOPED, ["setInnerHTML", "s", '<b xmlns:q="urn:p" p:c="" q:c=""/>'], /the same attribute/],
    ['<a xmlns:p="u" xmlns:q="u" p:b=""/>', ["setAttribute", "a", "q:b", ""], /the same attribute/],
    [
      '<a xmlns:p="u" xmlns:q="v" p:b="" q:b=""/>',
      ["setAttribute", "a", "xmlns:q", "u"],
      /the same attribute/,
    ],
    [UNREAD, ["setText", "a", "B&mdash;C"], /&mdash; was not read/],
    [UNREAD.replace("/b", "/&page;"), ["setAttribute", "a", "href", "x&page;/&site;x"], /was not read/],
    ["<a><b/></a>", ["insertBeforeStart", "b", "<!DOCTYPE a>"], /doctype/i],
    ["<a/>", ["insertAfterEnd", "a", "<!DOCTYPE a>"], /doctype/i],
    ["<!DOCTYPE a><a/>", ["insertBeforeStart", "a", "<!DOCTYPE b>"], /doctype/i],
    ["<a/>", ["insertBeforeStart", "a", '<!DOCTYPE a [<!ATTLIST a b CDATA "c">]>'], /doctype/i],
    [SCOPED, ["removeAttribute", "s", "xmlns:p"], /needs xmlns:p/],
    [SCOPED, ["unwrapElement", "s"], /xmlns:p="urn:p"/],
    [SCOPED, ["moveElement", "p|a", "$t"], /xmlns:p="urn:p"/],
    [SCOPED, ["wrapElement", "t", '<w xmlns="urn:w"/>'], /another namespace/],
  ])("of %s is refused: %j", (text, call, why) => {
    expect(edited(text, call)).toMatch(why);
  });

  it.each([
    ["u&plain;v", 1, "uQ&amp;Dv"],
    ["&nested;", 3, "[R&amp;Q]"],
    ["&#97;&less;b&#99;", 2, "&#97;&less;Q&#99;"],
  ])("changes one character of %s, whose entities hold references", (content, offset, expected) => {
    const doctype =
      '<!DOCTYPE a [<!ENTITY plain "R&amp;D"><!ENTITY nested "[&plain;]"><!ENTITY less "&#38;#60;">]>';
    const doc = xml(`${doctype}<a>${content}</a>`);
    doc.replace(doc.root.firstChild.startOffset + offset, 1, "Q");
    expect(doc.toHTML()).toBe(`${doctype}<a>${expected}</a>`);
  });

  it("adds a DOCTYPE, and replaces it", () => {
    const doc = xml(`${DECLARATION}\n<a/>`);
    doc.insertBeforeStart(doc.root, '<!DOCTYPE a SYSTEM "1.dtd">\n');
    expect(doc.toHTML()).toBe(`${DECLARATION}\n<!DOCTYPE a SYSTEM "1.dtd">\n<a/>`);
    doc.setOuterHTML(doc.doctype, '<!DOCTYPE a SYSTEM "2.dtd">');
    expect(doc.toHTML()).toBe(`${DECLARATION}\n<!DOCTYPE a SYSTEM "2.dtd">\n<a/>`);
    expect(doc.doctype.systemId).toBe("2.dtd");
  });

  it("does not replace the DOCTYPE of a document whose DTD judges it", () => {
    const doc = xml("<!DOCTYPE a><a/>", { dtd: DTD.parse("<!ELEMENT a EMPTY>") });
    expect(() => doc.setOuterHTML(doc.doctype, "<!DOCTYPE b>")).toThrow(/DOCTYPE/);
  });
});

describe("xhtml", () => {
  const page = `<html ${XHTML}><head><script src="r.js"/></head><body><svg xmlns="http://www.w3.org/2000/svg"><title>Drawing</title></svg><p><a id="p8"/>a&nbsp;<i>b</i></p><p>c</p></body></html>`;

  it("knows empty tags, entities and blocks", () => {
    const doc = xml(page, { dtd: "xhtml" });
    expect([doc.diagnostics, doc.title, doc.querySelector("a").firstChild]).toEqual([[], null, null]);
    expect([doc.body.lastChild.children.length, doc.toText()]).toEqual([2, "a\u00a0b\n\nc"]);
    expect(doc.toHTML({ format: "normalized" })).toBe(page.replace("&nbsp;", "&#160;"));
  });

  it("writes a new `<br>` as XML", () => {
    expect(edited("<p/>", ["setInnerHTML", "p", "a<br>b"], "xhtml")).toBe("<p>a<br/>b</p>");
  });
});

describe("the encoding", () => {
  const declared = (label, body = "") => bytesOf(`<?xml version="1.0" encoding="${label}"?><a>${body}</a>`);

  it.each(["xml", "auto"])("under %s comes from the declaration alone, in a stream too", (dtd) => {
    const bytes = declared("koi8-r", '<![CDATA[><meta charset="utf-8">]]>\xc1');
    const parser = new DocumentParser({}, { dtd });
    for (const byte of bytes) parser.write(Uint8Array.of(byte));
    parser.end();
    expect([xml(bytes, { dtd }).encoding, parser.encoding]).toEqual(["koi8-r", "koi8-r"]);
    expect(xml(Buffer.from(`${DECLARATION}<a><meta charset="koi8-r"/>é</a>`), { dtd }).root.textContent).toBe(
      "é",
    );
  });

  it.each([
    ["US-ASCII", "&#233;&#8364;"],
    ["ISO-8859-1", "\xe9&#8364;"],
    ["windows-1252", "\xe9\x80"],
    ["IBM855", "&#233;&#8364;"],
  ])("%s is taken at its word in writing", (label, written) => {
    const doc = xml(declared(label));
    doc.setText(doc.root, "é€");
    expect(doc.toBytes()).toEqual(declared(label, written));
  });

  it.each([
    ["bytes of its own", "\xa0", {}, "&#1078;"],
    ["sound UTF-8", "\xc3\xa9", {}, "\xd0\xb6"],
    ["the true one given", "\xa0", { encoding: "x-mac-cyrillic" }, "\xe6"],
  ])("that is not known, with %s, gets new text that reads back", (_, old, options, added) => {
    const doc = xml(declared("MacCyrillic", `${old}<b></b>`), options);
    doc.setText(doc.querySelector("b"), "ж");
    expect(doc.toBytes()).toEqual(declared("MacCyrillic", `${old}<b>${added}</b>`));
  });

  it.each([
    ["Shift_JIS", "日①～", "\x93\xfa&#9312;&#65374;"],
    ["Windows-31J", "日①～", "\x93\xfa\x87\x40\x81\x60"],
    ["EUC-JP", "日①", "\xc6\xfc&#9312;"],
    ["ISO-2022-JP", "①", "&#9312;"],
    ["GB2312", "日丂€", "\xc8\xd5&#19970;&#8364;"],
    ["GBK", "日丂", "\xc8\xd5\x81\x40"],
    ["EUC-KR", "가똠", "\xb0\xa1&#46624;"],
    ["Big5", "日①", "\xa4\xe9&#9312;"],
  ])("%s gets a vendor's additions in %s as they are only if it names them", (label, text, written) => {
    const doc = xml(declared(label));
    doc.setText(doc.root, text);
    expect(doc.toBytes()).toEqual(declared(label, written));
  });

  it("may lack U+0085, for which XML has a reference", () => {
    const doc = xml(declared("koi8-r"));
    doc.setText(doc.root, "\x85");
    expect(doc.toBytes()).toEqual(declared("koi8-r", "&#133;"));
  });
});

describe('dtd: "auto"', () => {
  it.each([
    [`${DECLARATION}<m><item/></m>`, undefined, "xml"],
    ["<m/>", "Feed.RSS", "xml"],
    ["<rss><link>a</link></rss>", undefined, "xml"],
    ['<!-- c --><svg xmlns="http://www.w3.org/2000/svg"/>', undefined, "xml"],
    [`${DECLARATION}<!DOCTYPE html><html ${XHTML} xmlns:epub="e"><a/></html>`, "a.xml", "xhtml"],
    [`${DECLARATION}<html ${XHTML}><a/></html>`, undefined, "xhtml"],
    [`${DECLARATION}<p>&nbsp;</p>`, "a.xhtml", "xhtml"],
    [`${DECLARATION}<html ${XHTML}><br></html>`, undefined, "html5"],
    [`${DECLARATION}<html ${XHTML}></html>`, "a.html", "html5"],
    [`<html ${XHTML}></html>`, undefined, "html5"],
    ["<div><my-icon/></div>", undefined, "html5"],
    [`${DECLARATION}<rss><%= a %></rss>`, "feed.xml.erb", "erb"],
  ])("reads %s in %s as %s", (text, fileName, name) => {
    expect(HTMLDocument.parse(text, { dtd: "auto", fileName }).dtd.name).toBe(name);
  });

  it.each([
    [`${DECLARATION}<html ${XHTML}><a id="p8"/></html>`, "a.html", "xhtml"],
    [`${DECLARATION}<html ${XHTML}><br/></html>`, "a.html", undefined],
    [`${DECLARATION}<rss><link>a</link></rss>`, "a.html", "xml"],
    ["<data><item/></data>", undefined, "xml"],
    ["<ul><li>a<li>b</ul>", "a.xml", "html5"],
    ["<r>{% for a in b %}<i/>{% endfor %}</r>", "a.xml", "jinja"],
    ["<r><i/></r>", "a.xml", undefined],
  ])("doubts its choice for %s in %s by %s", (text, fileName, name) => {
    const { dtd } = HTMLDocument.parse(text, { dtd: "auto", fileName });
    expect(rivalOf(dtd, text, fileName)?.name).toBe(name);
  });
});
