import { describe, expect, it } from "vitest";
import { html } from "../../src/build/index.js";
import { HTMLDocument } from "../../src/document/index.js";
import { edited, editedPage, fragment, refusalOf } from "../support/documents.js";
import { sketch } from "../support/tree.js";

describe("the six methods", () => {
  it.each([
    ["insertAfterStart", 'div(ul(li("x")) p("1") p("2"))'],
    ["insertBeforeEnd", 'div(p("1") p("2") ul(li("x")))'],
    ["insertBeforeStart", 'ul(li("x")) div(p("1") p("2"))'],
    ["insertAfterEnd", 'div(p("1") p("2")) ul(li("x"))'],
    ["setInnerHTML", 'div(ul(li("x")))'],
    ["setOuterHTML", 'ul(li("x"))'],
  ])("%s gives %s", (method, tree) => {
    const doc = HTMLDocument.parse("<div id=BOX><p>1</p><p>2</p></div>");
    const [list] = doc[method](doc.getElement("BOX"), "<ul><li>x</ul>");
    expect(sketch(doc.body)).toBe(tree);
    expect(list).toBe(doc.querySelector("ul"));
    expect(doc.toHTML()).toContain("<ul><li>x</ul>");
  });

  it("parse in the context of the place", () => {
    expect(edited("<table><tr><td>x</td></table>", (doc, $) => doc.setOuterHTML($("td"), "<td>y</td>"))).toBe(
      "<table><tr><td>y</td></table>",
    );
    expect(edited("<svg><g/></svg>", (doc, $) => doc.setInnerHTML($("g"), "<path/>"))).toBe(
      "<svg><g><path/></g></svg>",
    );
  });

  it("take built markup", () => {
    expect(edited("<p>", (doc, $) => doc.setInnerHTML($("p"), html`<b>${"<i>"}</b>`))).toBe(
      "<p><b>&lt;i&gt;</b>",
    );
  });

  it("take the document, an implied paragraph or a run as their target", () => {
    expect(edited("a", (doc) => doc.insertBeforeEnd(doc, "<hr>"))).toBe("a<hr>");
    expect(
      edited("a<b>b</b><hr>c", (doc) => doc.setOuterHTML(doc.getParagraphElement(0), "<h1>x</h1>")),
    ).toBe("<h1>x</h1><hr>c");
    expect(edited("a<img>", (doc) => doc.setAttribute(doc.getCharacterElement(1), "alt", ""))).toBe(
      'a<img alt="">',
    );
  });

  it("leave the rest of a template's source alone", () => {
    const div = '<div>{% if x %}<?php echo "a" ?>{{ y | f }}{% endif %}</div>';
    expect(editedPage(`${div}<p>z`, (doc, $) => doc.setInnerHTML($("p"), "<i>y</i>"))).toBe(
      `${div}<p><i>y</i>`,
    );
  });

  it("append to the body before its end tag, whatever white space follows it", () => {
    expect(
      editedPage("<body><p>a</p></body>\n</html>\n", (doc) => doc.insertBeforeEnd(doc.body, "<p>b</p>")),
    ).toBe("<body><p>a</p><p>b</p></body>\n</html>\n");
  });

  it("replace the head, the body or the root, and add a doctype", () => {
    const page = "<html><head></head><body>a</body></html>";
    const edits = [
      (doc) => doc.setOuterHTML(doc.head, "<head><meta></head>"),
      (doc) => doc.setOuterHTML(doc.body, "<body id=x>b</body>"),
      (doc) => doc.setOuterHTML(doc.root, "<html lang=x>b"),
      (doc) => doc.insertBeforeStart(doc.root, "<!doctype html>"),
    ];
    expect(edits.map((edit) => editedPage(page, edit))).toEqual([
      "<html><head><meta></head><body>a</body></html>",
      "<html><head></head><body id=x>b</body></html>",
      "<html lang=x>b",
      `<!doctype html>${page}`,
    ]);
  });

  it("keep the identity of the elements that they do not touch", () => {
    const doc = fragment("<b>1<p>2</b>3<table>4<td>5");
    const before = doc.querySelectorAll("*");
    doc.insertAfterStart(doc.querySelector("p"), "x");
    expect(doc.querySelectorAll("*").every((element, index) => element === before[index])).toBe(true);
  });
});

describe("only what makes an edit safe is written out", () => {
  it.each([
    ["an omitted end tag", "<p>a<p>b<p>c", "insertAfterEnd", "p", "x", "<p>a</p>x<p>b<p>c"],
    [
      "nothing, where the omission does no harm",
      "<li>a<li>b",
      "insertAfterEnd",
      "li",
      "<li>x",
      "<li>a<li>x<li>b",
    ],
    ["the end of what was inserted", "<p>a</p>b", "insertAfterEnd", "p", "<i>x", "<p>a</p><i>x</i>b"],
    ["an implied start tag", "x", "insertAfterStart", "body", "<style></style>", "<body><style></style>x"],
    ["the end of a comment", "<div><!--a", "insertBeforeEnd", "div", "x", "<div><!--a-->x"],
    ["half a reference", "<p>&copy;&am", "insertBeforeEnd", "p", "p;", "<p>&copy;&amp;amp;"],
    ["a lone <", "<p>a <", "insertBeforeEnd", "p", "b>", "<p>a &lt;b>"],
    ["half a line end", "<p>\na\r", "insertBeforeEnd", "p", "\nb", "<p>\na\n\nb"],
    ["the newline after pre", "<pre>a</pre>", "insertAfterStart", "pre", "\n", "<pre>\n\na</pre>"],
    [
      "nothing of the text that a table pushes out",
      "<table>a<td>b</table>",
      "insertBeforeStart",
      "table",
      "<hr>",
      "<hr><table>a<td>b</table>",
    ],
    [
      "no stray tag of the inserted markup",
      "<div>a</div>",
      "insertAfterStart",
      "div",
      "x</div><body id=y>",
      "<div>xa</div>",
    ],
  ])("%s", (_, source, method, selector, markup, result) => {
    expect(editedPage(source, (doc, $) => doc[method]($(selector), markup))).toBe(result);
  });

  it("a stray end tag goes only if it would come to life", () => {
    expect(edited("<p>a</i>b</u>", (doc, $) => doc.renameElement($("p"), "i"))).toBe("<i>ab</i></u>");
  });

  it("formatting that was reopened outlives its tag", () => {
    expect(edited("<p><b>a<p>b", (doc, $) => doc.removeElement($("p")))).toBe("<p><b>b");
  });

  it("without its doctype a page is read in quirks mode, however far on that matters", () => {
    const page = "<!doctype html><html><body><div></div><p>a<table></table>";
    expect(editedPage(page, (doc) => doc.removeElement(doc.doctype))).toBe(
      "<html><body><div></div><p>a</p><table></table>",
    );
  });

  it("a source that ends with a tag is read to its end before an edit is refused", () => {
    expect(editedPage("x</body><!--z--><b>", (doc) => doc.setAttribute(doc.body, "id", "a"))).toBe(
      '<body id="a">x</body><!--z--><b>',
    );
  });

  it("attributes of a second body tag outlive the element around it", () => {
    expect(editedPage("a<div><body id=x></div>b", (doc, $) => doc.removeElement($("div")))).toBe(
      "a<body id=x>b",
    );
  });
});

describe("an edit that HTML cannot express", () => {
  it.each([
    ["<p>a</p>", "p", "<div>x</div>", 'p("a") div("x") p'],
    ["<a>a</a>", "a", "<a>x</a>", 'a("a") a("x")'],
    ["<svg></svg>", "svg", "<br><g/>x", 'svg br g "x"'],
    ["<table></table>", "table", "x", '"x" table'],
  ])("in %s is repaired as a reload would", (source, selector, markup, tree) => {
    const doc = fragment(source);
    const element = doc.querySelector(selector);
    doc.insertBeforeEnd(element, markup);
    expect([sketch(doc), sketch(fragment(doc.toHTML()))]).toEqual([tree, tree]);
    expect(element.isConnected).toBe(true);
  });

  it.each([
    ["<p>a</p><p>b</p>", (doc, p) => doc.insertAfterEnd(p, "<plaintext>")],
    ["<p><b>a</b></p>", (doc, p) => doc.renameElement(p, "script")],
    ["<p>a</p>", (doc, p) => doc.renameElement(p, "td")],
    ["<div><form></form></div>", (doc, div) => doc.wrapElement(div, "form")],
    ["<script></script>", (doc, script) => doc.setInnerHTML(script, "</script><b>")],
  ])("in %s is refused if something would be lost", (source, edit) => {
    const doc = HTMLDocument.parse(`<body>${source}`);
    expect(refusalOf(doc, () => edit(doc, doc.body.firstChild))).toBe("inexpressible-edit");
  });
});

describe("attributes", () => {
  it("are added last, and nothing else changes", () => {
    const start = `<div data-x='{"k": 1}'\n     CLASS=a hidden title=""`;
    const rest = ">&copy; &#169; ©</div>";
    expect(edited(start + rest, (doc, $) => doc.setAttribute($("div"), "id", "x"))).toBe(
      `${start} id="x"${rest}`,
    );
  });

  it.each([
    ["<a X='1' y>", `"it's"`, `<a X='"it&#39;s"' y>`],
    ['<a x = "1" x=2>', "&<", '<a x = "&amp;&lt;" x=2>'],
    ["<a x=1>", "2", "<a x=2>"],
    ["<a x=1>", "2 3", '<a x="2 3">'],
    ["<a x y>", "1", '<a x="1" y>'],
    ["<a x y>", "", "<a x y>"],
    ["<a y=>", "1", '<a y="" x="1">'],
    ["<br />", "1", '<br x="1" />'],
    ["</br>", "1", '<br x="1">'],
  ])("in %s, x set to %j gives %s", (source, value, result) => {
    expect(edited(source, (doc) => doc.setAttribute(doc.firstChild, "x", value))).toBe(result);
  });

  it.each([
    ["<a\n x=1 y X=2>", "<a y>"],
    ['<a x="1"y>', "<a y>"],
    ['<svg y=1 x="2"/>', "<svg y=1 />"],
    ['<a y x="1" =z>', '<a y="" =z>'],
  ])("in %j, removing x gives %s", (source, result) => {
    expect(edited(source, (doc) => doc.removeAttribute(doc.firstChild, "x"))).toBe(result);
  });

  it("of a reopened element and of its original are set apart", () => {
    const set = (index) =>
      edited("<p><b>a<p>b", (doc) => doc.setAttribute(doc.querySelectorAll("b")[index], "id", "x"));
    expect([set(0), set(1)]).toEqual(['<p><b id="x">a</b><p><b>b', '<p><b>a</b><p><b id="x">b']);
  });

  it("are changed in the tag that has them", () => {
    expect(editedPage("<body>a<body id=x>", (doc) => doc.setAttribute(doc.body, "id", "y"))).toBe(
      "<body>a<body id=y>",
    );
  });

  it("show in a view that was taken before", () => {
    const doc = fragment("<p hidden>");
    const { attributes } = doc.firstChild;
    doc.setAttribute(doc.firstChild, "id", "x");
    expect([attributes.size, attributes.get("id"), attributes.hasValue("hidden")]).toEqual([2, "x", false]);
  });
});

describe("setText", () => {
  it.each([
    ["<p>a<b>b</b></p>", "<i>&\r", "<p>&lt;i&gt;&amp;&#13;</p>"],
    ["<textarea></textarea>", "\n</textarea>", "<textarea>\n\n&lt;/textarea&gt;</textarea>"],
    ["<script>a</script>", "a<b&&c", "<script>a<b&&c</script>"],
    ["<!--a-->", "b -- c", "<!--b -- c-->"],
    ["<p>a</p>", "", "<p></p>"],
  ])("in %s writes %j as text", (source, text, result) => {
    expect(edited(source, (doc) => doc.setText(doc.firstChild, text))).toBe(result);
  });

  it.each([
    ["<script></script>", "</script><b>"],
    ["<script></script>", "<!--<script>"],
    ["<style></style>", "</STYLE >"],
    ["<!--a-->", "--><b>"],
    ["<p>a</p>", "a\0"],
    ["<table></table>", "a"],
  ])("in %s refuses %j", (source, text) => {
    const doc = fragment(`${source}<hr>`);
    expect(refusalOf(doc, () => doc.setText(doc.firstChild, text))).toBe("inexpressible-edit");
  });

  it.each([
    ["<script></script>", "a;\r\nb;", "a carriage return cannot be escaped in <script>"],
    ["<!--a-->", "a\r\nb", "a carriage return cannot be escaped in the comment"],
    ["<!--a-->", "a-->b", "--> would end the comment"],
    ["<p>a</p>", "a\0", "U+0000 has no spelling"],
    ["<table></table>", "a", "<table> cannot hold text"],
  ])("in %s says why it refuses %j", (source, text, reason) => {
    const doc = fragment(source);
    expect(() => doc.setText(doc.firstChild, text)).toThrow(reason);
  });
});

describe("whole elements", () => {
  it("cannot be edited once an ancestor is removed, but an iterator passes over them", () => {
    const doc = fragment("<div>a<div><div>b</div></div></div>c");
    const [, inner] = doc.querySelectorAll("div");
    for (const match of doc.getIterator("div")) doc.removeElement(match);
    expect(doc.toHTML()).toBe("c");
    doc.removeElement(inner);
    expect(doc.toHTML()).toBe("c");
    expect(refusalOf(doc, () => doc.setText(inner, "x"))).toBe("removed-node");
  });

  it("are renamed, and stay the same object", () => {
    const doc = fragment("a<SPAN id=x>b</SPAN>c");
    const element = doc.getElement("x");
    expect(doc.renameElement(element, "div")).toBe(element);
    expect([doc.toHTML(), doc.getText()]).toEqual(["a<div id=x>b</div>c", "a\nb\nc\n"]);
  });

  it("are wrapped by name or in markup", () => {
    expect(edited("<img>", (doc, $) => doc.wrapElement($("img"), "figure"))).toBe("<figure><img></figure>");
    expect(edited("<img>", (doc, $) => doc.wrapElement($("img"), "<p><a href=y>"))).toBe(
      "<p><a href=y><img></a></p>",
    );
  });

  it("are unwrapped, and raw text then stays text", () => {
    expect(edited("a<b>b<i>c</i></b>d", (doc, $) => doc.unwrapElement($("b")))).toBe("ab<i>c</i>d");
    expect(edited("<xmp><b></xmp>", (doc, $) => doc.unwrapElement($("xmp")))).toBe("&lt;b>");
  });

  it("are moved and cloned with their spelling", () => {
    const source = "<ul><li X=1>a<li>b</ul>";
    expect(edited(source, (doc, $) => doc.moveElement($("li"), $("ul")))).toBe("<ul><li>b<li X=1>a</ul>");
    expect(edited(source, (doc, $) => doc.cloneElement($("li")))).toBe(
      "<ul><li X=1>a<li X=1>a</li><li>b</ul>",
    );
  });

  it("are removed from between texts, which join", () => {
    const doc = fragment(`<p>${"a &amp;<br>".repeat(300)}b<!--c-->d</p>`);
    for (const node of doc.firstChild.childNodes) if (node.type !== "text") doc.removeElement(node);
    expect([sketch(doc), doc.getText()]).toEqual([`p("${"a &".repeat(300)}bd")`, `${"a &".repeat(300)}bd\n`]);
  });

  it("go in at an offset, between the halves of a paragraph if they are blocks", () => {
    expect(edited("<p>ab</p>", (doc) => doc.insertHTML(1, "<i>x</i>"))).toBe("<p>a<i>x</i>b</p>");
    expect(edited("<p><b>ab</b></p>", (doc) => doc.insertHTML(1, "<hr>"))).toBe(
      "<p><b>a</b></p><hr><p><b>b</b></p>",
    );
    expect(edited("<p>ab</p>", (doc) => doc.insertHTML(2, "<hr>"))).toBe("<p>ab</p><hr>");
  });
});

it("does not let a dropped newline come to life when its element goes", () => {
  const doc = HTMLDocument.parse("<body><pre>\n");
  doc.setText(doc.body, "");
  expect([doc.toHTML(), doc.body.childNodes]).toEqual(["<body>", []]);
});

it("refuses an attribute that would make an SVG element break out of its drawing", () => {
  const doc = fragment("<svg><font>");
  const font = doc.querySelector("font");
  expect(refusalOf(doc, () => doc.setAttribute(font, "color", "red"))).toBe("inexpressible-edit");
});

describe("removing an element from between two texts", () => {
  it.each([
    ["a tag", "<p>a <<i>x</i>script>b</p>", "a <script>b"],
    ["a named reference", "<p>a &am<i>x</i>p;b</p>", "a &amp;b"],
    ["a longer number", "<p>a &#66<i>x</i>5;b</p>", "a B5;b"],
    ["one line end", "<pre>a\r<i>x</i>\nb</pre>", "a\n\nb"],
  ])("does not join them into %s", (_, source, text) => {
    const written = edited(source, (doc, $) => doc.removeElement($("i")));
    expect(fragment(written).firstChild.textContent).toBe(text);
  });
});

it("adds no needless tag before a frameset, whose effect depends on all that precedes it", () => {
  const written = editedPage("<frameset><frame></frameset>", (doc) => doc.insertAfterEnd(doc.head, "<b>"));
  expect(written).toBe("<b><frameset><frame></frameset>");
});
