import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { checkLaws, edited, fragment } from "../support/documents.js";

describe("insertString", () => {
  it.each([
    ["<p>a<b>b</b>c</p>", 2, "<&>", "<p>a<b>b&lt;&amp;&gt;</b>c</p>"],
    ["<p><b>b</b></p>", 0, "x", "<p><b>xb</b></p>"],
    ["<p></p>", 0, " ", "<p> </p>"],
    ["<p><img></p>", 1, "x", "<p><img>x</p>"],
    ["<p>&copy;\r\n&reg;</p>", 2, "x", "<p>&copy;\r\nx&reg;</p>"],
    ["<p>&copy; &am</p>", 5, "p;", "<p>&copy; &amp;amp;</p>"],
    ["<p>a <</p>", 3, "b", "<p>a &lt;b</p>"],
    ["<p id=x class=y>a<b>bc</b></p>", 2, "\n", "<p id=x class=y>a<b>b</b></p><p class=y><b>c</b></p>"],
    ["<p><b>a</b></p>", 1, "\r\n\nb", "<p><b>a</b></p><p></p><p><b>b</b></p>"],
    ["<ul><li>ab</ul>", 1, "\n", "<ul><li>a</li><li>b</ul>"],
    ["<td>ab</td>", 1, "\n", "<td><p>a</p><p>b</p></td>"],
    ["<h1>a<div>b</div></h1>", 1, "\n", "<h1>a</h1><h1></h1><h1><div>b</div></h1>"],
    ["<h1><div>a</div>b</h1>", 2, "\n", "<h1><div>a</div></h1><h1></h1><h1>b</h1>"],
    ["<pre>ab</pre>", 1, "\n", "<pre>a\nb</pre>"],
    ["<p>a</p>", 2, "x", "<p>ax</p>"],
    ["<svg><![CDATA[a&amp;]]></svg>", 1, "&", "<svg><![CDATA[a&&amp;]]></svg>"],
    ["<svg><![CDATA[]]a]]></svg>", 2, ">", "<svg>]]&gt;a</svg>"],
  ])("in %j at %i, %j gives %j", (source, offset, text, result) => {
    expect(edited(source, (doc) => doc.insertString(offset, text))).toBe(result);
  });

  it("gives the text exactly the marks that it is told to", () => {
    expect(edited("<b>ab</b>", (doc) => doc.insertString(1, "x", []))).toBe("<b>a</b>x<b>b</b>");
    expect(
      edited("<i lang=x>a</i>bc", (doc) => doc.insertString(2, "x", doc.getCharacterElement(0).marks)),
    ).toBe('<i lang=x>a</i>b<i lang="x">x</i>c');
  });

  it("types into a blank document", () => {
    const doc = new HTMLDocument();
    for (const character of " a b") doc.insertString(doc.length - 1, character);
    expect([doc.toHTML(), doc.getText()]).toEqual(["<body> a b", " a b\n"]);
  });

  it("types anywhere in a very long text", () => {
    const doc = fragment(`<pre>${"a&amp;😀\r\n".repeat(2000)}</pre>`);
    let text = doc.getText();
    for (const offset of [5000, 5001, 20, 9000, 5002, 5500, 0]) {
      const at = text[offset] === "\ude00" ? offset + 1 : offset;
      doc.insertString(at, "x");
      text = `${text.slice(0, at)}x${text.slice(at)}`;
    }
    expect(doc.getText()).toBe(text);
    expect(doc.toHTML().replaceAll("x", "")).toBe(`<pre>${"a&amp;😀\r\n".repeat(2000)}</pre>`);
    checkLaws(doc, { fragment: true });
  });
});

describe("remove", () => {
  it.each([
    ["<p>a&amp;b</p>", 1, 1, "<p>ab</p>"],
    ["<p>a<b>b</b><img>c</p>", 1, 2, "<p>ac</p>"],
    ["<p>a</p>", 0, 1, "<p></p>"],
    ["<h1>ab</h1>\n<p>cd</p>", 1, 3, "<h1>ad</h1>"],
    ["<p><b>a</b></p><p><b>b</b></p>", 1, 1, "<p><b>ab</b></p>"],
    ["<p>a</p>\n<p>b</p>\n<p>c</p>", 2, 2, "<p>a</p>\n<p>c</p>"],
    ["<p>a</p><hr><script>s</script><p>b</p>", 1, 1, "<p>ab</p><script>s</script>"],
    ["<p>a</p><ul><li>b<li>c</ul>", 1, 1, "<p>ab</p><ul><li>c</ul>"],
    ["<p>a</p><ul><li>b</ul>", 1, 1, "<p>ab</p>"],
    ["<a><p>a</p></a><p><a>b</a></p>", 1, 1, "<a><p>ab</p></a>"],
    ["a<p>b</p>c", 2, 2, "a<p>c</p>"],
    ["<table><tr><td>ab<td>c<td>de</table>", 1, 5, "<table><tr><td>a<td><td>e</table>"],
    ["<table><tr><td>a<tr><td>b</table>", 0, 2, "<table><tr><td>b</table>"],
    ["<p>ab</p><table><tr><td>c</table><p>de</p>", 1, 5, "<p>ae</p>"],
    ["<p>a</p><p>b</p>", 0, 4, ""],
  ])("in %j from %i, %i characters leave %j", (source, offset, length, result) => {
    expect(edited(source, (doc) => doc.remove(offset, length))).toBe(result);
  });
});

describe("marks", () => {
  it.each([
    ["abc", 1, 1, { b: true }, "a<b>b</b>c"],
    ["<B>a</B>b<b>c</b>", 1, 1, ["b"], "<B>abc</B>"],
    ["a<b>b</b>c", 0, 3, ["b"], "<b>abc</b>"],
    ["<b>abc</b>", 1, 1, ["b"], "<b>abc</b>"],
    ["<b id=x>a<i>bc</i>d</b>", 2, 1, { b: false }, "<b id=x>a<i>b</i></b><i>c</i><b>d</b>"],
    ["<a href=1>abc</a>", 1, 1, { a: { href: "2" } }, '<a href=1>a</a><a href="2">b</a><a href=1>c</a>'],
    [
      "a<i>bc</i>",
      0,
      2,
      [{ name: "a", attributes: { href: '"' } }],
      '<a href="&quot;">a<i>b</i></a><i>c</i>',
    ],
    ["<p>ab</p><p>cd</p>", 1, 3, ["i"], "<p>a<i>b</i></p><p><i>c</i>d</p>"],
    ["<svg><g/><text>a</text></svg>b", 0, 1, ["i"], "<i><svg><g/><text>a</text></svg></i>b"],
    ["a<math><mi>b</mi><mspace/></math>", 0, 2, ["i"], "<i>a<math><mi>b</mi><mspace/></math></i>"],
    ["<math><mi>a</mi><mi>b</mi></math>", 0, 1, ["i"], "<math><mi><i>a</i></mi><mi>b</mi></math>"],
    ["<a><p>a</p><p>b</p></a>", 0, 1, { a: null }, "<p>a</p><p><a>b</a></p>"],
  ])("in %j from %i, %i characters with %j give %j", (source, offset, length, marks, result) => {
    expect(edited(source, (doc) => doc.setCharacterAttributes(offset, length, marks))).toBe(result);
  });

  it("can replace all others", () => {
    expect(edited("<b>a<i>b</i></b>", (doc) => doc.setCharacterAttributes(0, 2, ["u", "i"], true))).toBe(
      "<u><i>ab</i></u>",
    );
  });
});

describe("where white space is collapsed", () => {
  const collapsed = (source, edit) => edited(source, edit, { whitespace: "collapse" });

  it("cutting a text does not copy the white space at its end", () => {
    expect(collapsed("<p>\n abcd\n</p>", (doc) => doc.setCharacterAttributes(1, 2, ["b"]))).toBe(
      "<p>\n a<b>bc</b>d\n</p>",
    );
  });

  it("removing a space removes its whole run", () => {
    expect(collapsed("<p>a \n b  c</p>", (doc) => doc.remove(1, 1))).toBe("<p>ab  c</p>");
    expect(collapsed("<p>a   <b>b</b></p>", (doc) => doc.replace(1, 1, "-"))).toBe("<p>a-<b>b</b></p>");
  });
});

describe("setParagraphAttributes", () => {
  it("sets and removes on each paragraph of a range, and gives an implied one a tag", () => {
    const edit = (doc) => doc.setParagraphAttributes(1, 2, { align: "right", id: null });
    expect(edited("<h1 id=x>a</h1>b<p>c</p>", edit)).toBe(
      '<h1 align="right">a</h1><p align="right">b</p><p>c</p>',
    );
  });

  it("can replace all others", () => {
    expect(edited("<p a b=1>x", (doc) => doc.setParagraphAttributes(0, 0, { b: "2" }, true))).toBe(
      "<p b=2>x",
    );
  });
});

describe("findText", () => {
  const source = "<p>New <b>Yo</b>rk\n  City</p>";

  it("matches across tags and line wraps, as a range that can be replaced, marked and mapped", () => {
    const { offset, length, text } = fragment(source).findText("New York City");
    expect(text).toBe("New York City");
    expect(edited(source, (doc) => doc.replace(offset, length, "NYC"))).toBe("<p>NYC</p>");
    expect(edited(source, (doc) => doc.setCharacterAttributes(offset, length, ["mark"]))).toBe(
      "<p><mark>New <b>Yo</b>rk\n  City</mark></p>",
    );
    const { start, end } = fragment(source).getSourceRange(offset, length);
    expect(source.slice(start, end)).toBe("New <b>Yo</b>rk\n  City");
  });

  it("runs a regular expression on the text as it is seen", () => {
    const doc = fragment(`<p>\n  one\n</p>${source}`);
    const match = doc.findText(/^new (\w+) city$/im);
    expect([doc.getText(match.offset, match.length), match.captures]).toEqual(["New York   City", ["York"]]);
    expect(doc.findText(/^one$/m)).toMatchObject({ offset: 3, length: 3 });
  });

  it("goes on from an offset, finds all, and misses with null", () => {
    const doc = fragment("<p>a.  a.</p><p>a.</p><script>b</script>");
    for (const query of ["a.", /a\./]) {
      expect(doc.findAllText(query).map(({ offset }) => offset)).toEqual([0, 4, 7]);
      expect([1, 3, 4, 5].map((from) => doc.findText(query, from).offset)).toEqual([4, 4, 4, 7]);
    }
    expect(["b", "", "a. a. a.", /x*/].map((query) => doc.findText(query))).toEqual([null, null, null, null]);
  });

  it("finds a string wherever it lies in a long text", () => {
    const doc = fragment("needle  eye, ".repeat(3000));
    expect(doc.findAllText("needle eye").map(({ offset }) => offset)).toEqual(
      Array.from({ length: 3000 }, (_, n) => n * 13),
    );
  });
});

it("keeps white space between blocks out of the text when a join removes a block", () => {
  const doc = HTMLDocument.parse("<p>ab</p><div>\n<ul><li>c</li></ul>d</div>");
  doc.remove(2, 1);
  expect(doc.getText()).toBe("abc\nd\n");
});
