import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { checkLaws, fragment, refusalOf } from "../support/documents.js";
import { describeWithHtml5lib, html5libFiles, treeCases } from "../support/html5lib.js";
import { pages } from "../support/pages.js";
import { dump } from "../support/tree.js";

const bytesOf = (text) => Buffer.from(text, "latin1");
const textOf = (bytes) => Buffer.from(bytes).toString("latin1");

describe("each real page", () => {
  it("comes back byte for byte, and adding an attribute to every image changes nothing else", () => {
    for (const page of pages) {
      const bytes = page.bytes();
      const doc = HTMLDocument.parse(bytes);
      expect(bytes.equals(doc.toBytes()), page.name).toBe(true);
      const images = [...doc.getIterator("img")];
      for (const image of images) doc.setAttribute(image, "data-seen", "1");
      const parts = textOf(doc.toBytes()).split(' data-seen="1"');
      expect([parts.length - 1, parts.join("") === textOf(bytes)], page.name).toEqual([images.length, true]);
    }
  });

  it("has its links iterated and a paragraph inserted, which a fresh parse finds", () => {
    const paragraph = '<p id="added-here">Added</p>';
    const rewritten = [];
    // On two pages the body ends in a tag such as `<esi:include />`, which would need an end tag.
    for (const page of pages.filter(({ name }) => !/^(?:0873e7|908eb4)/.test(name))) {
      const doc = HTMLDocument.parse(page.text());
      const links = [...doc.getIterator("a")].map((link) => link.getAttribute("href"));
      doc.insertBeforeEnd(doc.body, paragraph);
      const again = HTMLDocument.parse(doc.toHTML());
      expect(again.getElement("added-here").parentNode, page.name).toBe(again.body);
      expect([...again.getIterator("a")].map((link) => link.getAttribute("href"))).toEqual(links);
      const withoutEndTags = (html) => html.replace(/<\/[\w:]+>/g, "");
      if (withoutEndTags(doc.toHTML().replace(paragraph, "")) !== withoutEndTags(page.text()))
        rewritten.push(page.name);
    }
    expect(rewritten).toEqual([]);
  });
});

describeWithHtml5lib("each html5lib input", () => {
  it("gives its tree, sound offsets and itself", () => {
    for (const { id, input, tree, context, scripting } of treeCases()) {
      const doc = HTMLDocument.parse(input, { context, scripting });
      expect(doc.toHTML(), id).toBe(input);
      if (!input.includes("selectedcontent")) expect(dump(doc), id).toBe(tree);
      if (!scripting) checkLaws(doc, { context });
    }
  });

  it("of the tokenizer and the encodings comes back too", () => {
    for (const { bytes } of html5libFiles("tokenizer", ".test")) {
      const inputs = (JSON.parse(bytes).tests ?? []).map(({ input }) => input);
      expect(inputs.filter((input) => HTMLDocument.parse(input).toHTML() !== input)).toEqual([]);
    }
    for (const { bytes } of html5libFiles("encoding", ".dat")) {
      for (const input of textOf(bytes).split("#data\n"))
        expect(textOf(HTMLDocument.parse(bytesOf(input)).toBytes())).toBe(input);
    }
  });
});

describe("toBytes", () => {
  const latin = "<meta charset=iso-8859-1>";

  it("keeps the encoding, and writes what it lacks as references", () => {
    const doc = HTMLDocument.parse(bytesOf(`${latin}<p>\x93hi\x94\x80`));
    expect([doc.encoding, doc.getText()]).toEqual(["windows-1252", "“hi”€\n"]);
    doc.insertString(1, "é😀");
    doc.setAttribute(doc.querySelector("p"), "title", "Ω");
    expect(textOf(doc.toBytes())).toBe(`${latin}<p title="&#937;">\x93\xe9&#128512;hi\x94\x80`);
  });

  it.each(["<script>Ω</script>", "<!--Ω-->", "<p Ω>", "<svg><![CDATA[Ω]]></svg>", "\x81\x80"])(
    "refuses %j, where none would work",
    (markup) => {
      const doc = HTMLDocument.parse(bytesOf(latin));
      doc.insertBeforeEnd(doc.body, markup);
      expect(refusalOf(doc, () => doc.toBytes())).toBe("unencodable-character");
    },
  );

  it("keeps the byte-order mark and undecodable bytes, even in an edited tag or text", () => {
    const doc = HTMLDocument.parse(bytesOf("\xef\xbb\xbf<p a='\xff'>\xc3(\r\n\xfe"));
    doc.setAttribute(doc.querySelector("p"), "b", "é");
    doc.insertString(2, "x");
    doc.setCharacterAttributes(0, 1, ["b"]);
    expect(textOf(doc.toBytes())).toBe("\xef\xbb\xbf<p a='\xff' b=\"\xc3\xa9\"><b>\xc3</b>(x\r\n\xfe");
    expect(doc.diagnostics.filter(({ code }) => code.includes("undecodable"))).not.toEqual([]);
  });

  it("keeps UTF-16", () => {
    const doc = HTMLDocument.parse(Buffer.from("\ufeff<p>a", "utf16le"));
    doc.insertString(1, "😀");
    expect(Buffer.from(doc.toBytes()).toString("utf16le")).toBe("\ufeff<p>a😀");
  });

  it("writes a document that was a string so that it reads back", () => {
    const written = ["é", `${latin}é`, `${latin}Ω`].map((text) => textOf(HTMLDocument.parse(text).toBytes()));
    expect(written).toEqual(["\xc3\xa9", `${latin}\xe9`, `\xef\xbb\xbf${latin}\xce\xa9`]);
  });

  it.each([
    ["<meta charset=latin1>é", {}, "utf8"],
    ["<meta charset=gb18030>é", {}, "utf8"],
    ["<p>é", {}, "utf8"],
    ["<p>é", { encoding: "utf-16le" }, "utf16le"],
    ["<?xml version='1.0' encoding='iso-8859-1'?><a>é</a>", { dtd: "xml" }, "utf8"],
  ])("writes the byte-order mark of a string once, as that of bytes: %s %j", (text, options, encoding) => {
    const bytes = Buffer.from(`\ufeff${text}`, encoding);
    const [doc, fromBytes] = [`\ufeff${text}`, bytes].map((input) => HTMLDocument.parse(input, options));
    expect(textOf(doc.toBytes())).toBe(textOf(bytes));
    for (const how of [{ format: "normalized" }, { format: "pretty" }, { encoding: "utf-8" }])
      expect(textOf(doc.toBytes(how))).toBe(textOf(fromBytes.toBytes(how)));
  });

  it("takes a format", () => {
    const doc = HTMLDocument.parse(bytesOf(`${latin}\xe9&Omega;`));
    expect(textOf(doc.toBytes({ format: "normalized" }))).toContain("<body>\xe9&#937;</body>");
  });
});

describe("source ranges", () => {
  const spelled = (doc, range) => range && doc.toHTML().slice(range.start, range.end);

  it("give elements, tags and attributes, with line and column", () => {
    const doc = fragment("<ul>\r\n  <li Class='a' hidden>x\n<li>y</li></ul>");
    const [first, second] = doc.querySelectorAll("li");
    expect(first.sourceRange).toMatchObject({ line: 2, column: 3, endLine: 3, endColumn: 1 });
    const attribute = first.getAttributeRange("class");
    const ranges = [first.startTagRange, first.endTagRange, second.endTagRange, attribute, attribute.value];
    expect(ranges.map((range) => spelled(doc, range))).toEqual([
      "<li Class='a' hidden>",
      null,
      "</li>",
      "Class='a'",
      "a",
    ]);
    expect([first.getAttributeRange("hidden").value, first.getAttributeRange("id")]).toEqual([null, null]);
  });

  it.each(["<div><table><tr>x", "<i><table><b>x", "<template><tr>x<!--c-->", "<template><tbody>x<tr>y<td>z"])(
    "hold all the content of %s, though a table has moved some",
    (source) => {
      const doc = fragment(source);
      expect(spelled(doc, doc.firstChild.sourceRange)).toBe(source);
    },
  );

  it("end a template after its row, though the row has pushed text out", () => {
    const doc = fragment("<template><tr>x<!--c-->");
    doc.insertBeforeEnd(doc.firstChild, "<tr>");
    expect(doc.toHTML()).toBe("<template><tr>x<!--c--><tr>");
  });

  it("follow edits, also far into a document", () => {
    const doc = fragment(`${"<p>a</p>\r\n".repeat(500)}<hr>`);
    expect(doc.lastChild.sourceRange).toMatchObject({ start: 5000, line: 501, column: 1 });
    doc.insertBeforeStart(doc.firstChild, "\n");
    doc.insertBeforeStart(doc.lastChild, "ab");
    expect(doc.lastChild.sourceRange).toMatchObject({ start: 5004, line: 502, column: 3 });
  });

  it("map each character to its spelling, and back", () => {
    const doc = fragment("<p>a&amp;</i><b>\r\n</b><img></p><table>z</table>");
    const ranges = Array.from(doc.getText(), (_, offset) => doc.getSourceRange(offset, 1));
    expect(ranges.map((range) => spelled(doc, range))).toEqual(["a", "&amp;", "\r\n", "<img>", "", "z", ""]);
    expect(ranges.slice(0, 6).map(({ start }) => doc.getTextOffset(start))).toEqual([0, 1, 2, 3, 4, 5]);
    expect([1, 6, 11].map((offset) => doc.getTextOffset(offset))).toEqual([0, 1, 2]);
  });
});
