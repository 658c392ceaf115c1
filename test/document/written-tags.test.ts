import { describe, expect, it } from "vitest";
import { DTD, HTMLDocument } from "../../src/index.js";
import { edited, editedPage, refusalOf } from "../support/documents.js";

const page = (head, body = "<body class=home><p>x</p></body>") => `<html><head>${head}</head>${body}</html>`;
const PIXEL = "<title>t</title><noscript><img src=p.gif></noscript><link rel=icon>";

describe("on a page with a tracking pixel, which ends the head early without scripts", () => {
  it.each([
    [
      "markup at the start of the body follows the body's tag",
      (doc) => doc.insertAfterStart(doc.body, "<nav>n</nav>"),
      page(PIXEL, "<body class=home><nav>n</nav><p>x</p></body>"),
    ],
    [
      "markup for the head goes before its end tag",
      (doc) => doc.insertBeforeEnd(doc.head, "<meta>"),
      page(`${PIXEL}<meta>`),
    ],
    [
      "the image is swapped where it stands",
      (doc, $) => doc.setOuterHTML($("img"), "<img src=q>"),
      page(PIXEL.replace("p.gif", "q")),
    ],
    [
      "only the image goes",
      (doc, $) => doc.removeElement($("img")),
      page(PIXEL.replace("<img src=p.gif>", "")),
    ],
    [
      "the noscript takes its image along",
      (doc, $) => doc.removeElement($("noscript")),
      page("<title>t</title><link rel=icon>"),
    ],
    [
      "the body's content is what its tags hold",
      (doc) => doc.setInnerHTML(doc.body, "n"),
      page(PIXEL, "<body class=home>n</body>"),
    ],
    ["and so is the head's", (doc) => doc.setInnerHTML(doc.head, "<meta>"), page("<meta>")],
    [
      "both tags of the noscript are renamed",
      (doc, $) => doc.renameElement($("noscript"), "template"),
      page(PIXEL.replaceAll("noscript", "template")),
    ],
  ])("%s", (_, edit, result) => expect(editedPage(page(PIXEL), edit)).toBe(result));

  it("a body that has no tag gets one outside the noscript", () => {
    expect(editedPage(`<head>${PIXEL}</head>x`, (doc) => doc.setAttribute(doc.body, "id", "b"))).toBe(
      `<head>${PIXEL}</head><body id="b">x`,
    );
  });
});

describe("after text that comes before the doctype", () => {
  const late = (head, body) => `x\n<!DOCTYPE html>${page(head, `${body}y</body>`)}`;

  it("an attribute goes in the written tag", () => {
    expect(editedPage(late("", "<body>"), (doc) => doc.setAttribute(doc.body, "class", "z"))).toBe(
      late("", '<body class="z">'),
    );
  });

  it.each(["insertAfterStart", "insertBeforeEnd"])("%s goes between the head's tags", (method) => {
    expect(editedPage(late("", "<body>"), (doc) => doc[method](doc.head, "<meta>"))).toBe(
      late("<meta>", "<body>"),
    );
  });
});

describe("a removal takes only its own markup", () => {
  it.each([
    ["<body><p>a</p></body>\n", "<script>x</script>", "\n<!-- c -->\n</html>"],
    ["<body>a</body></html>\n", "<script>x</script>", "\n"],
    ["<p>a", "<div>b</div>", "c</p>"],
    ["<table>\n", "<tr><td>a</td></tr>", "\n<tr><td>b</td></tr>\n</table>"],
    ["<p>a", "<hr>", "\n<p>b"],
    ["<p><b>a<p>", "<img>", ""],
  ])("between %j, %j and %j", (before, target, after) => {
    const name = /\w+/.exec(target)[0];
    expect(editedPage(before + target + after, (doc, $) => doc.removeElement($(name)))).toBe(before + after);
  });
});

describe("stray tags and loose text stay where they are", () => {
  const TABLE = "<table>loose<tr><td>y</table>";

  it.each([
    [
      "<div><img src=a></img></div>",
      (doc, $) => doc.setOuterHTML($("img"), "<img src=b>"),
      "<div><img src=b></img></div>",
    ],
    [TABLE, (doc, $) => doc.wrapElement($("table"), "div"), `<div>${TABLE}</div>`],
    [`a${TABLE}`, (doc, $) => doc.wrapElement($("table"), "<div id=w>"), `a<div id=w>${TABLE}</div>`],
    [`a${TABLE}`, (doc, $) => doc.insertBeforeStart($("table"), "<hr>"), `a<hr>${TABLE}`],
    [TABLE, (doc, $) => doc.removeElement($("table")), "loose"],
    ["<a><font>x</a>y", (doc, $) => doc.insertAfterEnd($("a"), "<i>n</i>"), "<a><font>x</a><i>n</i>y"],
    [
      "<table><form><tr><td>x</td></tr></form></table>",
      (doc, $) => doc.insertBeforeEnd($("form"), "<input type=hidden>"),
      "<table><form><tr><td>x</td></tr><input type=hidden></form></table>",
    ],
    [
      "<body><div>a</body>\n<script></script></html>",
      (doc) => doc.insertBeforeEnd(doc.body, "<hr>"),
      "<body><div>a</div><hr></body>\n<script></script></html>",
    ],
  ])("in %j", (source, edit, result) => expect(editedPage(source, edit)).toBe(result));
});

describe.each([
  "<ul><li><a href=/a>x<li>y</ul>",
  "<div><a href=/a><ul><li>RSS</a></li></ul></div>",
  "<a href=/a><div><p></a>",
  "<p><a href=/a>1<p>2<p>3<p>4",
])("the link and its copies in %s", (source) => {
  const everyLink = (change, order) => (doc) => {
    for (const link of order(doc.querySelectorAll("a"))) change(doc, link);
  };

  describe.each([
    ["first to last", (links) => links],
    ["last to first", (links) => links.toReversed()],
    ["from the middle", ([first, ...rest]) => [...rest, first]],
  ])("edited %s", (_, order) => {
    it("get one new attribute", () => {
      const edit = everyLink((doc, link) => doc.setAttribute(link, "rel", "n"), order);
      expect(editedPage(source, edit)).toBe(source.replace("/a", '/a rel="n"'));
    });

    it("get one prefix", () => {
      const edit = everyLink(
        (doc, link) => doc.setAttribute(link, "href", `/app${link.getAttribute("href")}`),
        order,
      );
      expect(editedPage(source, edit)).toBe(source.replace("/a", "/app/a"));
    });
  });

  it("can each be changed alone", () => {
    for (const index of HTMLDocument.parse(source).querySelectorAll("a").keys()) {
      const result = editedPage(source, (doc) =>
        doc.setAttribute(doc.querySelectorAll("a")[index], "id", "x"),
      );
      const links = HTMLDocument.parse(result).querySelectorAll("a");
      expect(links.flatMap((link, at) => (link.hasAttribute("id") ? [at] : []))).toEqual([index]);
    }
  });
});

describe("a tag that was written out goes again when it is needless", () => {
  it("after its cause is removed", () => {
    expect(editedPage("<p>a<p>b", (doc, $) => doc.removeElement(doc.insertAfterEnd($("p"), "x")[0]))).toBe(
      "<p>a<p>b",
    );
  });

  it("after its attribute is removed", () => {
    const edit = (doc) => {
      doc.setAttribute(doc.body, "id", "x");
      doc.removeAttribute(doc.body, "id");
    };
    expect(editedPage("<p>a", edit)).toBe("<p>a");
  });

  it("after an emptied tbody is filled again", () => {
    const edit = (doc, $) => {
      doc.removeElement($("tr"));
      doc.insertBeforeEnd($("tbody"), "<tr><td>b</tr>");
    };
    expect(editedPage("<table><tr><td>a</table>", edit)).toBe("<table><tr><td>b</tr></table>");
  });

  it("but the author's own needless tags stay", () => {
    expect(editedPage("<p>a</p>x<p>b", (doc, $) => doc.removeElement($("p").nextSibling))).toBe(
      "<p>a</p><p>b",
    );
  });
});

/** One `noscript` opens an element, and the next closes it. */
const SPLIT = "y<noscript><div></noscript><noscript></div></noscript>";

describe("ignored source that is not the target's stays", () => {
  // biome-ignore format: one case a row
  it.each([
    ["<svg/></svg>", (doc, $) => doc.renameElement($("svg"), "math"), "<math/></svg>"],
    ["<svg><g/><i></g>", (doc, $) => doc.setInnerHTML($("svg"), "N"), "<svg>N<i></g>"],
    ["<body><template><html id=h>x</template>", (doc, $) => doc.renameElement($("template"), "div"), "<body><div><html id=h>x</div>"],
    ["</head><style></style></p><link>", (doc) => doc.setInnerHTML(doc.head, ""), "</head></p>"],
    ["<head><link></head></p><link>", (doc) => doc.setInnerHTML(doc.head, ""), "<head></head></p>"],
    ["<a></body><div></a>", (doc, $) => doc.setInnerHTML($("a"), "N"), "<a>N</body><div></a>"],
    ["<p></body><!--c--><noscript><p></noscript>", (doc, $) => doc.removeElement($("p")), "</body><!--c-->"],
    ["<p><b>x<div><b>y</div></b>", (doc, $) => doc.unwrapElement($("b")), "<p>x<div><b><b>y</div></b>"],
    ["<a>y<p></html></a>", (doc, $) => doc.setInnerHTML($("a"), "N"), "<a>N<p></html></a>"],
    ["x<head>\0", (doc) => doc.setInnerHTML(doc.head, "<!--N-->"), "x<head><!--N-->\0"],
    ["<noscript><a><noscript><div></noscript>", (doc, $) => doc.setInnerHTML($("a"), "N"), "<noscript><a>N</noscript>"],
    ["<a>\0<", (doc, $) => doc.insertBeforeEnd($("a"), "p>"), "<a>\0&lt;p>"],
    ["</head><!DOCTYPE html><link>", (doc) => doc.setInnerHTML(doc.head, "<meta>"), "</head><!DOCTYPE html><meta>"],
    ["<body></body><!--c--></body>", (doc) => doc.setInnerHTML(doc.body, "N"), "<body>N</body><!--c--></body>"],
    ["<svg>&amp;\0\r\n</svg>", (doc, $) => doc.unwrapElement($("svg")), "&amp;\ufffd\r\n"],
  ])("in %j", (input, edit, output) => expect(editedPage(input, edit)).toBe(output));
});

describe("an ignored tag marks an edge only where it could", () => {
  // biome-ignore format: one case a row
  it.each([
    ["<body><template></body></template>x", (doc) => doc.insertBeforeEnd(doc.body, "N"), "<body><template></body></template>xN"],
    ["<title></title><head><html><link>", (doc) => doc.setInnerHTML(doc.head, "<meta>"), "<title></title><head><html><meta>"],
    ["<meta><head></p><link>", (doc) => doc.setInnerHTML(doc.head, "<base>"), "<meta><head><base>"],
    ["<br><base><head>", (doc, $) => doc.moveElement($("br"), doc.head, "afterStart"), "<body><base><head><br>"],
    ["<noscript><p></noscript> ", (doc, $) => doc.setText($("p"), "N"), "<noscript><p>N</noscript>"],
    ["y<noscript></body><!--c--></noscript>", (doc, $) => doc.setText($("noscript"), "N"), "y<noscript>N</noscript>"],
    [SPLIT, (doc, $) => doc.insertBeforeEnd($("div noscript"), "N"), SPLIT.replace("</div>", "</div>N")],
    ["<div><noscript><noscript></div></noscript>x", (doc, $) => doc.renameElement($("noscript noscript"), "abbr"), "<div><noscript><abbr></div></abbr></noscript>x"],
    ["<table><table><b></table>y<td>", (doc, $) => doc.removeElement($("table ~ table")), "<table><b>y<td>"],
    ["<!DOCTYPE html><p>a<b>b</b>c</p>", (doc, $) => doc.setOuterHTML($("b"), "<table>x</table>"), "<!DOCTYPE html><p>ax<table></table>c</p>"],
    ["<div></div>", (doc, $) => doc.setInnerHTML($("div"), "<table>{a}<tr><td></table>"), "<div><table>{a}<tr><td></table></div>"],
    ["<svg><g></g></svg>", (doc, $) => doc.setOuterHTML($("g"), "<pre>\n"), "<svg><pre>\n</svg>"],
    ["<body>a", (doc) => doc.insertAfterEnd(doc.body, "<!--c--><i>x"), "<body>a</body><!--c--><i>x"],
    ["<head></noscript></head><body><noscript>", (doc, $) => doc.moveElement($("noscript"), doc.head), "<head></noscript><noscript></noscript></head><body>"],
    ["<pre></pre><pre>\n\nb</pre>", (doc, $) => doc.setText($("pre"), "\na"), "<pre>\n\na</pre><pre>\n\nb</pre>"],
    ["<a\n  >x</a\n>", (doc, $) => doc.renameElement($("a"), "b"), "<b\n  >x</b\n>"],
    ["<b></body><!--c--></b>", (doc, $) => doc.renameElement($("b"), "i"), "<i></body><!--c--></i>"],
    ["x<pre>\r", (doc, $) => doc.renameElement($("pre"), "aside"), "x<aside></aside>\r"],
    ["<head><noscript><", (doc, $) => doc.unwrapElement($("noscript")), "<head><"],
    ["<listing>\0", (doc, $) => doc.insertAfterStart($("listing"), "<img>"), "<listing><img>\0"],
    ["<p>a</body></frame><!--c-->", (doc, $) => doc.wrapElement($("p"), "p"), "<p><p>a</body></frame><!--c--></p></p>"],
    ["<div></div>y", (doc, $) => doc.setInnerHTML($("div"), "<template><tr>x<!--c-->"), "<div><template><tr>x<!--c--></template></div>y"],
    ["<div></div>", (doc, $) => doc.setInnerHTML($("div"), "<pre></><tfoot>\nx"), "<div><pre>\n</>\nx</div>"],
    ["<p>a<noscript>b</noscript>c", (doc) => doc.setCharacterAttributes(0, 3, { i: true }, true), "<p><i>a<noscript>b</noscript>c</i>"],
    ["<svg><![CDATA[d]]>", (doc, $) => doc.insertBeforeEnd($("html"), "<img>"), "<svg><![CDATA[d]]><img>"],
    ["<svg><mi><li><mi><table></mi>", (doc, $) => doc.setOuterHTML($("mi"), "N"), "<svg>N<li><mi><table></mi>"],
    ["<pre><b n=", (doc, $) => doc.removeElement($("pre")), "<b n="],
    ["x<noscript><noscript><noscript><img></noscript>", (doc, $) => doc.setText($("noscript"), ""), "x<noscript></noscript>"],
    ["<div>a\n<ul><li>b</li><li>c</li></ul>\n</div>", (doc) => doc.remove(doc.findText("b").offset - 1, 3), "<div>a\nc</div>"],
    ["<pre><p; ", (doc, $) => doc.insertAfterStart($("pre"), "N"), "<pre>N<p; "],
    ["y</head>", (doc) => doc.insertBeforeStart(doc.body, "<noscript></noscript>"), "<noscript></noscript>y</head>"],
  ])("in %j", (input, edit, output) => expect(editedPage(input, edit)).toBe(output));
});

it("a block that a later end tag takes out of formatting stays out when the tree before it is repaired", () => {
  const rest = "<div><clipPath><a></b>x<i>x</i>";
  const edit = (doc, $) => {
    doc.insertAfterStart($("svg svg"), "<pre>x</pre><td>x</td>");
    doc.removeElement($("svg svg"));
    doc.removeElement($("pre"));
  };
  expect(editedPage(`<p>x</p><p><b><li><svg><svg>${rest}`, edit)).toBe(
    `<p>x</p><p><b><li><svg><td>x</td>${rest}`,
  );
});

it("an element that an edit leaves directly in a table is known to be pushed out", () => {
  const output = editedPage("<b><div><p>x</p><table><span><i></i></b></div>", (doc, $) => {
    doc.unwrapElement($("span"));
    doc.removeElement($("table"));
  });
  expect(output).toBe("<b><div><p>x</p><i></i></b></div>");
});

describe("an edit is refused if it would change what is hidden or ignored", () => {
  // biome-ignore format: one case a row
  it.each([
    ["<noscript><noscript><img></noscript><noscript>", (doc, $) => doc.unwrapElement($("noscript"))],
    ["<b><noscript><noscript></noscript> ", (doc, $) => doc.unwrapElement($("noscript noscript"))],
    ["<div><svg><path /></svg>x</div>", (doc, $) => doc.insertAfterStart($("svg"), "<span>a</span>")],
    ["<a><nobr><p>\0<a><a>", (doc, $) => doc.wrapElement($("p a"), "noscript")],
    ["<svg><p></svg><div></div><svg>x", (doc, $) => doc.moveElement($("div"), $("svg"), "afterEnd")],
    ["<b><p><div></p>x", (doc, $) => doc.wrapElement($("p"), "abbr")],
    ["<svg><noscript>x", (doc, $) => doc.unwrapElement($("svg"))],
    ["<svg><noscript>x", (doc, $) => doc.moveElement($("noscript"), doc.body, "afterStart")],
    ["<p><noscript></p><noscript>", (doc, $) => doc.renameElement($("p"), "strong")],
    [SPLIT, (doc, $) => doc.unwrapElement($("noscript"))],
    ["<noscript><script>j</script></head>x", (doc, $) => doc.renameElement($("script"), "noscript")],
    ["</html></noframes>", (doc, $) => doc.setText($("html"), " N")],
    ["<noscript>x", (doc) => doc.setText(doc.body, "N")],
    ["<noscript><script></noscript>", (doc, $) => doc.unwrapElement($("script"))],
    ["<noscript><frameset></noscript>", (doc, $) => doc.insertBeforeEnd($("noscript"), "<b>N</b>")],
    ["<noscript><b><noscript></noscript>", (doc, $) => doc.removeElement($("b"))],
    ["<table><b></table>x</b>", (doc, $) => doc.wrapElement($("b"), "aside")],
    ["</html><body><template><col><link>", (doc) => doc.setText(doc.body, "")],
    ["<template><col> z", (doc) => doc.setInnerHTML(doc.head, "N")],
  ])("in %j", (input, edit) => {
    const doc = HTMLDocument.parse(input);
    const call = () => edit(doc, (selector) => doc.querySelector(selector));
    expect(refusalOf(doc, call)).toBe("inexpressible-edit");
  });
});

describe("what stays of a value keeps its spelling", () => {
  it.each([
    ['"/s?a=1&b=caf&eacute;"', (value) => `/app${value}`, '"/app/s?a=1&b=caf&eacute;"'],
    ['"/s?a=1&b=&#233;"', (value) => `/app${value}#&`, '"/app/s?a=1&b=&#233;#&amp;"'],
    ["/s?a=1&b=2", (value) => `/app${value}`, "/app/s?a=1&b=2"],
    ["/s?a=1&b=2", (value) => `${value} c`, '"/s?a=1&b=2 c"'],
    [
      '"http://a?x&y 1x, http://b 2x"',
      (value) => value.replaceAll("http", "https"),
      '"https://a?x&y 1x, https://b 2x"',
    ],
    ['"a\r\nb"', (value) => `${value}c`, '"a\r\nbc"'],
    ['"a&"', (value) => `${value}amp;`, '"a&amp;amp;"'],
    ['"a<"', (value) => `${value}/noscript `, '"a&lt;/noscript "'],
  ])("in %j", (old, change, result) => {
    const edit = (doc, $) => doc.setAttribute($("a"), "href", change($("a").getAttribute("href")));
    expect(edited(`<a href=${old}>`, edit)).toBe(`<a href=${result}>`);
  });

  it("and its bytes, even those that cannot be decoded", () => {
    const bytes = (prefix) => Buffer.from(`<meta charset=utf-8><a href="${prefix}/caf\xe9">`, "latin1");
    const doc = HTMLDocument.parse(bytes(""));
    const link = doc.querySelector("a");
    doc.setAttribute(link, "href", `/app${link.getAttribute("href")}`);
    expect(Buffer.from(doc.toBytes())).toEqual(bytes("/app"));
  });
});

describe("text that a browser would take for markup is refused", () => {
  it.each(["<style>a{}</style>", "<!--a-->", "<iframe></iframe>"])("in %s in a noscript", (inner) => {
    const doc = HTMLDocument.parse(`<body><noscript>${inner}</noscript>`);
    const { firstChild } = doc.querySelector("noscript");
    expect(refusalOf(doc, () => doc.setText(firstChild, "</noscript><b>"))).toBe("inexpressible-edit");
  });

  it("in a noscript that was read as text", () => {
    const doc = HTMLDocument.parse("<body><noscript>a</noscript>", { scripting: true });
    expect(refusalOf(doc, () => doc.setText(doc.querySelector("noscript"), "<b>"))).toBe(
      "inexpressible-edit",
    );
  });
});

describe("an edit inside an entity writes the entity's text as it was", () => {
  const dtd = DTD.parse(`
    <!ELEMENT book - - (chapter+)>  <!ELEMENT chapter - O (title, para+)>
    <!ELEMENT (title|para) - O (#PCDATA)>  <!ATTLIST chapter id CDATA #IMPLIED>`);
  const book = (content) =>
    `<!DOCTYPE book [<!ENTITY p "<para>x</para>"><!ENTITY c "<chapter><TITLE>C</TITLE>&p;</chapter>">]><book>${content}&c;</book>`;

  it.each([
    [(doc, $) => doc.setAttribute($("chapter"), "id", "a"), '<chapter id="a"><TITLE>C</TITLE>&p;</chapter>'],
    [(doc, $) => doc.setText($("para"), "y"), "<chapter><TITLE>C</TITLE><para>y</para></chapter>"],
    [
      (doc, $) => doc.insertBeforeEnd($("chapter"), "<para>y"),
      "<chapter><TITLE>C</TITLE>&p;<para>y</chapter>",
    ],
    [(doc, $) => doc.removeElement($("chapter")), ""],
  ])("edit %#", (edit, result) => expect(editedPage(book("&c;"), edit, { dtd })).toBe(book(result)));

  it("in the same step of history", () => {
    const doc = HTMLDocument.parse(book("&c;"), { dtd });
    doc.setText(doc.querySelector("para"), "y");
    doc.undo();
    expect([doc.toHTML(), doc.canUndo]).toEqual([book("&c;"), false]);
  });
});

it("an attribute of the body is set or refused, also where a second tag would be swallowed", () => {
  const source =
    "<head><noscript><img src=p></noscript><noscript><noscript></head><body class=k><noscript></body></html><i title='open";
  const doc = HTMLDocument.parse(source);
  expect(() => doc.setAttribute(doc.body, "lang", "en")).toThrow(
    expect.objectContaining({ code: "inexpressible-edit" }),
  );
  expect(doc.toHTML()).toBe(source);
});
