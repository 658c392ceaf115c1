import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { BlockElement, HTMLDocument, InlineElement, RunElement } from "../../src/document/index.js";
import { blocksOf, checkLaws, fragment, refusalOf } from "../support/documents.js";
import { sketch } from "../support/tree.js";

describe("the markup view", () => {
  it("is the browser's tree, with implied tags flagged", () => {
    const doc = HTMLDocument.parse("<!doctype html><p>one <b>two <p>three");
    expect(sketch(doc)).toBe('#doctype html(head body(p("one " b("two ")) p(b("three"))))');
    expect([...doc.getIterator("b")].map((b) => b.implied)).toEqual([false, true]);
    expect(doc.doctype).toMatchObject({ name: "html", publicId: "", systemId: "" });
  });

  it("links parents and siblings", () => {
    const doc = HTMLDocument.parse("<p>a<b>b</b><!--c--></p>");
    const [text, bold, comment] = doc.querySelector("p").childNodes;
    expect(doc.root.parentNode).toBe(doc);
    expect(bold.parentNode.parentNode).toBe(doc.body);
    expect([text.previousSibling, comment.nextSibling]).toEqual([null, null]);
    expect(bold.previousSibling).toBe(text);
    expect(comment).toMatchObject({ type: "comment", text: "c" });
  });

  it("applies what a browser moves", () => {
    expect(sketch(fragment("<b>1<p>2</b>3"))).toBe('b("1") p(b("2") "3")');
    expect(sketch(fragment("a<table>b<tr>c</table>"))).toBe('"abc" table(tbody(tr))');
    const { body } = HTMLDocument.parse("<body a=1>x<body a=2 b=3>");
    expect([...body.attributes].flat()).toEqual(["a", "1", "b", "3"]);
  });

  it("keeps the white space between two pages in one file", () => {
    const doc = HTMLDocument.parse("<html>a</html>\n<html lang=x>b");
    expect([doc.body.textContent, doc.root.getAttribute("lang")]).toEqual(["a\nb", "x"]);
  });

  it("keeps a template's content from look-ups and from textContent", () => {
    const doc = fragment("<div>a<template><b id=x>b</b></template></div>");
    expect(sketch(doc.querySelector("template"))).toBe('b("b")');
    expect([doc.getElement("x"), ...doc.getIterator("b")]).toEqual([null]);
    expect(doc.firstChild.textContent).toBe("a");
  });

  it("gives an element's markup in the source's spelling, complete enough to stand alone", () => {
    const doc = fragment("<UL Class='a'><li>&copy; <b>x<li>y</ul>");
    expect(doc.firstChild.outerHTML).toBe("<UL Class='a'><li>&copy; <b>x</b></li><li><b>y</b></li></ul>");
    expect(doc.querySelector("li").innerHTML).toBe("&copy; <b>x</b>");
    expect(doc.firstChild.toHTML({ format: "normalized" })).toMatch(/^<ul class="a"><li>© /);
  });

  it("lists the comments outside the body, and the faults of the input", () => {
    const doc = HTMLDocument.parse(
      "<!--a--><!doctype html><head><!--b--></head><p><!--c--></i></html><!--d-->",
    );
    expect(doc.additionalComments).toEqual(["a", "b", "d"]);
    expect(doc.diagnostics.map(({ code }) => code)).toEqual(["stray-end-tag"]);
  });

  it("prints briefly in a console", () => {
    const doc = fragment("<p id=a>x<b>y</b>");
    expect(
      [doc, doc.firstChild, doc.firstChild.firstChild, doc.getCharacterElement(1)].map((it) => inspect(it)),
    ).toEqual([
      'HTMLDocument "<p id=a>x<b>y</b>"',
      'BlockElement <p id="a">',
      '#text "x"',
      'RunElement "y" b',
    ]);
  });
});

describe("the block/run view", () => {
  it.each([
    ["<p>a <b>b <a href=x>c</a></b>", 'p("a " b:"b " b:a:"c" ¶)'],
    ["<p>a<img><br><input></p>", 'p("a" img br input ¶)'],
    ["<div>a<p>b</p>c</div>", 'div(p-implied("a" ¶) p("b" ¶) p-implied("c" ¶))'],
    ["<ul>\n <li>a</li>\n</ul>", 'ul(li(p-implied("a" ¶)))'],
    ["<p></p><hr><ul></ul>", "p(¶) hr() ul()"],
    ["<table><form><input type=hidden><tr></table>", "table(form() tbody(tr()))"],
    ["<a>x<div>y</div></a>", 'p-implied(a:"x" ¶) div(p-implied(a:"y" ¶))'],
    ["<p>a<script>b</script><!--c--><select><option>d</select>", 'p("a" select ¶)'],
    ["<p>a\nb</p><pre>\nc\r\nd</pre>", 'p("a b" ¶) pre("c\\nd" ¶)'],
  ])("of %j is %s", (html, blocks) => {
    const doc = fragment(html);
    expect(doc.root.children.map(blocksOf).join(" ")).toBe(blocks);
    checkLaws(doc, { fragment: true });
  });

  it("gives no offsets to the head, or to white space after the body", () => {
    const doc = HTMLDocument.parse("<title>t</title>\n<body><p>a</body>\n</html>\n");
    expect([doc.getText(), doc.length, blocksOf(doc.root)]).toEqual(["a\n", 2, 'html(body(p("a" ¶)))']);
    expect(doc.body.textContent).toBe("a\n\n");
  });

  it("shares its elements with the markup view", () => {
    const doc = fragment("<p>a<b>b</b></p>");
    const run = doc.getCharacterElement(1);
    expect(run).toBeInstanceOf(RunElement);
    expect(run.marks[0]).toBe(doc.querySelector("b"));
    expect(run.marks[0]).toBeInstanceOf(InlineElement);
    expect(run.marks[0]).not.toBeInstanceOf(BlockElement);
    expect(doc.getParagraphElement(2)).toBe(doc.querySelector("p"));
  });

  it("keeps runs, implied paragraphs and their offsets across edits", () => {
    const doc = fragment("<p>a</p>bc");
    const [run, paragraph] = [doc.getCharacterElement(2), doc.getParagraphElement(2)];
    doc.insertString(0, "xx");
    expect(doc.getParagraphElement(5)).toBe(paragraph);
    expect(paragraph).toMatchObject({ implied: true, startOffset: 4, endOffset: 7, textContent: "bc" });
    expect(run).toMatchObject({ startOffset: 4, endOffset: 6, text: "bc" });
  });

  it("has right offsets among very many children", () => {
    const doc = fragment("<p>ab</p>\n".repeat(1000));
    const paragraphs = [...doc.getIterator("p")];
    for (const index of [700, 3, 999, 350]) doc.insertAfterEnd(paragraphs[index], "<p>c</p>".repeat(150));
    for (const paragraph of paragraphs.slice(100, 300)) doc.removeElement(paragraph);
    expect(paragraphs[400].startOffset).toBe(200 * 3 + 300 * 2);
    checkLaws(doc, { fragment: true });
  });
});

describe("look-ups", () => {
  it("find the first element with an id, as edits change which that is", () => {
    const doc = fragment("<p>a<b id=x>b</b></p><i id=x></i>");
    const bold = doc.getElement("x");
    doc.insertBeforeStart(bold, "<u id=x></u>");
    expect(doc.getElement("x").name).toBe("u");
    doc.setAttribute(doc.getElement("x"), "id", "y");
    expect([doc.getElement("x").name, doc.getElement("y").name]).toEqual(["b", "u"]);
    doc.removeElement(bold.parentNode);
    expect([doc.getElement("x").name, doc.getElement("y")]).toEqual(["i", null]);
    doc.undo();
    expect(doc.getElement("x")).toBe(bold);
  });

  it("go by the tree's order where it is not the source's", () => {
    expect(fragment("<table id=x><b id=x>").getElement("x").name).toBe("b");
  });

  it("find an element by attribute, starting with the one given", () => {
    const doc = fragment("<div lang=a><p lang=b></p></div><p lang=c>");
    const div = doc.firstChild;
    expect(["a", "b", "c"].map((lang) => doc.getElement(div, "lang", lang)?.name)).toEqual([
      "div",
      "p",
      undefined,
    ]);
    expect(doc.getElement(doc, "lang", "c")).toBe(doc.lastChild);
  });

  it("iterate safely under edits", () => {
    const doc = fragment("<div><div>a</div></div><div>b</div>");
    const seen = [];
    for (const div of doc.getIterator("DIV")) {
      seen.push(div.textContent);
      doc.setOuterHTML(div, "<div>new</div>");
    }
    expect(seen).toEqual(["a", "b"]);
  });
});

describe("bad calls", () => {
  const doc = fragment("<p>a😀</p><img><b>gone</b>");
  const [p, img, gone] = doc.childNodes;
  doc.removeElement(gone);

  it.each([
    ["offset-out-of-range", () => doc.insertString(99, "x")],
    ["offset-out-of-range", () => doc.remove(1, -1)],
    ["offset-out-of-range", () => doc.getText(2, 99)],
    ["offset-out-of-range", () => doc.createPosition(-1)],
    ["invalid-argument", () => doc.getParagraphElement(0.5)],
    ["split-character", () => doc.insertString(2, "x")],
    ["split-character", () => doc.setCharacterAttributes(0, 2, ["b"])],
    ["missing-node", () => doc.setText(doc.getElement("none"), "x")],
    ["removed-node", () => doc.insertAfterEnd(gone, "x")],
    ["foreign-node", () => doc.removeElement(fragment("<p>").firstChild)],
    ["invalid-argument", () => doc.removeElement("p")],
    ["empty-element", () => doc.setInnerHTML(img, "x")],
    ["empty-element", () => doc.renameElement(p, "br")],
    ["invalid-name", () => doc.setAttribute(p, "a b", "x")],
    ["invalid-name", () => doc.renameElement(p, "x><script")],
    ["invalid-name", () => doc.setCharacterAttributes(0, 1, { a: { "x=": "y" } })],
    ["invalid-mark", () => doc.setCharacterAttributes(0, 1, ["div"])],
    ["invalid-argument", () => doc.setAttribute(p, "a", undefined)],
    ["invalid-argument", () => doc.insertAfterEnd(p, { toString: () => "<b>" })],
    ["circular-move", () => doc.moveElement(p, p)],
    ["top-level", () => doc.setAttribute(doc.root, "a", "b")],
    ["invalid-option", () => HTMLDocument.parse("", { history: -1 })],
    ["invalid-option", () => doc.toHTML({ pretty: true })],
    ["invalid-option", () => doc.toBytes({ charset: "utf-8" })],
    ["invalid-input", () => HTMLDocument.parse(null)],
  ])("get the error %s, and change nothing", (code, call) => {
    expect(refusalOf(doc, call)).toBe(code);
  });

  it.each([
    ["baseUrl", "baseURL"],
    ["preserveUnknownTags", "preservesUnknownTags"],
    ["limit", "limits"],
    ["strcit", "strict"],
    ["encodings", "encoding"],
    ["histery", "history"],
  ])("name the option that %s stands for", (given, meant) => {
    expect(() => HTMLDocument.parse("", { [given]: 1 })).toThrow(`did you mean ${meant}?`);
  });

  it("do not include options that are part of a larger object", () => {
    expect(HTMLDocument.parse("a", { baseURL: "https://example.com/", retries: 3 }).base).toBe(
      "https://example.com/",
    );
  });

  it("leave a removed element readable", () => {
    expect(gone).toMatchObject({
      isConnected: false,
      parentNode: null,
      outerHTML: "<b>gone</b>",
      startOffset: -1,
    });
  });

  it("stop at the limit on a document's size", () => {
    const limits = { documentSize: 10 };
    expect(() => HTMLDocument.parse("x".repeat(11), { limits })).toThrow(/limits.documentSize/);
    const small = HTMLDocument.parse("<p>x", { limits });
    expect(refusalOf(small, () => small.insertString(0, "too much text")).limit).toBe("documentSize");
  });
});

it("50,000 nested elements are read, edited and written", () => {
  const source = `${"<div>".repeat(50_000)}x`;
  const doc = HTMLDocument.parse(source);
  const divs = [...doc.getIterator("div")];
  expect(divs.every((div) => div.endOffset === 2)).toBe(true);
  doc.insertBeforeEnd(divs.at(-1), "<p>y");
  doc.insertString(0, "z");
  expect([doc.getText(), doc.toHTML()]).toEqual(["zx\ny\n", `${source.slice(0, -1)}zx<p>y`]);
  expect(divs[0].outerHTML).toHaveLength(50_000 * "<div></div>".length + "zx<p>y</p>".length);
  doc.removeElement(divs[1]);
  expect(doc.toHTML()).toBe("<div>");
  while (doc.undo());
  expect(doc.toHTML()).toBe(source);
});

describe("options that only Tagwright uses", () => {
  it("do not let a caller skip the checks", () => {
    expect(() => new HTMLDocument({ unread: true, history: "x" })).toThrow("history must be");
    expect(new HTMLDocument({ unread: true }).body?.name).toBe("body");
  });

  it("do not let a caller change how a page is read", () => {
    const tables = (options) => HTMLDocument.parseFragment("<p><table></table><form>", options).childNodes;
    expect(tables({ quirks: true, ancestors: ["form"] }).map(({ name }) => name)).toEqual([
      "p",
      "table",
      "form",
    ]);
  });
});
