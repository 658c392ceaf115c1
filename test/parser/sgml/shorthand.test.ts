import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../../src/document/index.js";
import { DTD } from "../../../src/dtd/index.js";
import { tagsFor } from "../../build/generated-tags.js";
import { cutEvery } from "../../support/bytes.js";
import { callsOf, faultsOf, outline } from "../../support/calls.js";
import { editedPage, refusalOf } from "../../support/documents.js";

const ELEMENTS = `
  <!ELEMENT doc O O (p+)> <!ELEMENT p O O (#PCDATA|b|q|br|raw|item)*> <!ELEMENT (b|q) - - (#PCDATA|b|q|item)*>
  <!ELEMENT item - O (#PCDATA)> <!ELEMENT br - O EMPTY> <!ELEMENT raw - - CDATA>
  <!ATTLIST (p|b|br) id CDATA #IMPLIED tone (low|high) #IMPLIED>`;
const plain = { dtd: DTD.parse(ELEMENTS) };
const mapped = {
  dtd: DTD.parse(`${ELEMENTS}
    <!ENTITY split "</p><p>"> <!ENTITY none ""> <!ENTITY nbsp CDATA "&#160;"> <!ENTITY bar CDATA "|">
    <!ENTITY open STARTTAG "q"> <!ENTITY close ENDTAG "q"> <!ENTITY dash CDATA "&#8211;">
    <!SHORTREF text "&#RS;&#RE;" split "&#RS;B" none "~" nbsp '"' open "-" dash "|" bar>
    <!SHORTREF quote '"' close> <!SHORTREF top '"' open> <!USEMAP top doc> <!USEMAP text p> <!USEMAP quote q> <!USEMAP #EMPTY item>`),
};
const inner = (input, options) => outline(input, options).replace(/^\[doc\] | \[\/doc\]$/g, "");

describe.each([
  ["<p><b/a/b/c", 'p b "a" /b "b/c" [/p]', plain],
  ["<p><b/a<q/b/c<item>d/e", 'p b "a" q "b" /q "c" item "d" [/item] /b "e" [/p]', plain],
  ["<p><b/a</b>/", 'p b "a" /b "/" [/p]', plain],
  ['<p><b id="1/2"/a/<b id=x/b/<b low/c/', 'p b "a" /b b "b" /b b "c" /b [/p]', plain],
  ["<p><br/a/b", 'p br/ "a/b" [/p]', plain],
  ["<p><b/>=/", 'p b ">=" /b [/p]', plain],
  ["<p><raw/<b>/a", 'p raw "<b>" /raw "a" [/p]', plain],
  ["<p><b/<![CDATA[/]]>&#47;/", 'p b "/" "/" /b [/p]', plain],
  ["<p>a<>b", 'p "a" [/p] p "b" [/p]', plain],
  ["<p><item>a<>b", 'p item "a" [/item] item "b" [/item] [/p]', plain],
  ["a\n\n  b", '[p] "a" [/p] [p] "b" [/p]', mapped],
  ['"a~b" c~d', '[p] q "a~b" /q " c\u00a0d" [/p]', mapped],
  ["<p>a-b--c", 'p "a–b--c" [/p]', mapped],
  ["<p><item>~</item><raw>~</raw><![CDATA[~]]>&#126;", 'p item "~" /item raw "~" /raw "~" "~" [/p]', mapped],
  ["<p><b><!USEMAP #EMPTY>~</b>~", 'p b #comment "~" /b "\u00a0" [/p]', mapped],
  ["<p>a&nbsp:&bar_<_b>", 'p "a\u00a0:|_<_b>" [/p]', mapped],
])("%j", (input, expected, options) => {
  it("is read without a fault, in any chunks", () => {
    expect(inner(input, options)).toBe(expected);
    expect(faultsOf(input, options)).toEqual([]);
    expect(callsOf(cutEvery(input, 1), options)).toEqual(callsOf(input, options));
  });
});

it.each([
  ["<p><br/>a", 'p br/ "a" [/p]', "self-closing-tag"],
  ["<p><b id=a/b.html>c/d</b>", 'p b "c/d" /b [/p]', "unquoted-value"],
  ["<p><b/<q>a/b", 'p b q "a" [/q] /b "b" [/p]', "unclosed-element"],
  ["<p><!USEMAP none>", "p #comment [/p]", "malformed-declaration"],
])("repairs %j", (input, expected, code) => {
  expect(inner(input, plain)).toBe(expected);
  expect(faultsOf(input, plain)).toMatchObject([{ code }]);
});

it("generated tags write text that stays text", () => {
  const text = ' a~"b"--c-d|\n\n e';
  const { doc, p } = tagsFor(mapped.dtd);
  expect(HTMLDocument.parse(String(doc(p(text, text))), mapped).querySelector("p").textContent).toBe(
    text + text,
  );
});

describe("an edit changes little", () => {
  const [ONE, THREE] = ["<p>one <b/two/ a~b", '<p>one\n\n  two\n  lines\n\nthree "four"'];
  const nth = (doc, at) => doc.querySelectorAll("p")[at];

  it.each([
    [ONE, (doc, $) => doc.setText($("b"), "a/b ~ c|d"), "<p>one <b/a&#47;b &#126; c|d/ a~b"],
    [ONE, (doc, $) => doc.setInnerHTML($("b"), "a/b<q>c</q>"), "<p>one <b/a&#47;b<q>c</q>/ a~b"],
    [ONE, (doc, $) => doc.setAttribute($("b"), "id", "a/b"), '<p>one <b id="a/b"/two/ a~b'],
    [ONE, (doc, $) => doc.renameElement($("b"), "q"), "<p>one <q/two/ a~b"],
    [ONE, (doc, $) => doc.unwrapElement($("b")), "<p>one two a~b"],
    [ONE, (doc) => doc.insertString(10, '"~'), "<p>one <b/two/ a~&#34;&#126;b"],
    ["<p><raw/a/", (doc, $) => doc.setText($("raw"), "a/b"), "<p><raw>a/b</raw>"],
    ["<p>a<>b", (doc) => doc.setAttribute(nth(doc, 1), "id", "x"), '<p>a<p id="x">b'],
    ["<p><b>a</>", (doc, $) => doc.setText($("b"), "b"), "<p><b>b</>"],
    [
      "<p><b><!USEMAP quote>a</b>",
      (doc, $) => doc.setText($("b").lastChild, '"'),
      "<p><b><!USEMAP quote>&#34;</b>",
    ],
    [THREE, (doc) => doc.setText(nth(doc, 0), "a\n\n b"), THREE.replace("one", "a&#RE;&#RE;&#32;b")],
    [THREE, (doc) => doc.setText(nth(doc, 1), "2"), THREE.replace("two\n  lines", "2")],
    [THREE, (doc, $) => doc.setText($("q"), '4"~'), THREE.replace("four", "4&#34;~")],
    [THREE, (doc) => doc.removeElement(nth(doc, 1)), '<p>one\n\nthree "four"'],
    [THREE, (doc, $) => doc.removeElement($("q")), THREE.replace('"four"', "")],
    [THREE, (doc, $) => doc.setAttribute($("q"), "id", "x"), THREE.replace('"four', '<q id="x">four')],
    [
      THREE,
      (doc) => doc.setAttribute(nth(doc, 2), "id", "x"),
      THREE.replace("\n\nthree", '</p>\n\n<p id="x">three'),
    ],
    [
      THREE,
      (doc) => doc.insertAfterEnd(nth(doc, 0), "<p>new</p>"),
      THREE.replace("one\n\n  ", "one</p>\n\n<p>new</p><p>"),
    ],
  ])("in %j: %#", (input, edit, expected) => {
    expect(editedPage(input, edit, mapped)).toBe(expected);
  });

  it("or is refused", () => {
    const doc = HTMLDocument.parse("<p><raw/a/", mapped);
    expect(refusalOf(doc, () => doc.setText(doc.querySelector("raw"), "</raw>"))).toBe("inexpressible-edit");
  });
});
