import { load } from "cheerio";
import { Comment, Element, ProcessingInstruction, Text } from "domhandler";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { applyTree, toDomHandler } from "../../src/interop/index.js";

function open(source, options = {}, cheerioOptions = {}) {
  const doc = /<(!doctype|html|head|body|\?xml)/i.test(source)
    ? HTMLDocument.parse(source, options)
    : HTMLDocument.parseFragment(source, options);
  const dom = toDomHandler(doc);
  return { doc, dom, $: load(dom, cheerioOptions) };
}

/** The output after a change, which must be one step that can be undone and made again. */
function edited(source, change, options = {}, cheerioOptions = {}) {
  const { doc, dom, $ } = open(source, options, cheerioOptions);
  change($);
  applyTree(doc, dom);
  const output = doc.toHTML();
  expect(doc.undo()).toBe(output !== source);
  expect([doc.toHTML(), doc.canUndo]).toEqual([source, false]);
  doc.redo();
  expect(doc.toHTML()).toBe(output);
  return output;
}

function refusal(source, change, options = {}) {
  const { doc, dom, $ } = open(source, options);
  change($);
  try {
    applyTree(doc, dom);
  } catch (error) {
    expect([doc.toHTML(), doc.canUndo]).toEqual([source, false]);
    return `${error.code}: ${error.message}`;
  }
  return `applied: ${doc.toHTML()}`;
}

const eachText = ($, change) =>
  $("*")
    .contents()
    .each((_, node) => void (node.type === "text" && Object.assign(node, { data: change(node.data) })));

describe("toDomHandler", () => {
  it("gives the tree that cheerio's parser gives", () => {
    const source = `<!DOCTYPE html PUBLIC "a" 'b"'><!--c--><title>a&lt;</title><template><td>x</template><style>a>b{}</style>
      <p constructor=1 __proto__=2><b>x<p>y<svg viewbox=0 xmlns:xlink=n><use xlink:href=#a /></svg></body>\n`;
    const [ours, theirs] = [open(source).$, load(source)];
    expect(ours.html()).toBe(theirs.html());
    expect(ours("use").attr("href")).toBe("#a");
    expect(ours("style")[0]).toMatchObject({ type: "style", namespace: "http://www.w3.org/1999/xhtml" });
    expect(ours("p")[0]).toBeInstanceOf(Element);
    expect(ours("p").first().next().text()).toBe("y\n");
  });

  it("has positions as domhandler and parse5 have them", () => {
    const source = "<ul>\r\n<li>a&amp;b<li><b>c</b></ul>";
    const { $ } = open(source);
    const spelled = ({ startIndex, endIndex }) => source.slice(startIndex, endIndex + 1);
    expect([...$("li"), $("li")[0].firstChild].map(spelled)).toEqual([
      "<li>a&amp;b",
      "<li><b>c</b>",
      "a&amp;b",
    ]);
    expect($("b")[0].sourceCodeLocation).toMatchObject({
      startLine: 2,
      startCol: 16,
      startOffset: 21,
      endCol: 24,
    });
    expect(open("<table><tr></table>").$("tbody")[0].startIndex).toBeNull();
  });
});

describe("applyTree with cheerio", () => {
  const LIST = "<UL id=a>\n<li class='x'>&Aacute;\n<LI>b</q>\n</UL>";
  it.each([
    [
      "sets an attribute",
      LIST,
      ($) => $("li").addClass("y"),
      `<UL id=a>\n<li class='x y'>&Aacute;\n<LI class="y">b</q>\n</UL>`,
    ],
    ["removes an attribute", "<a  HREF=x b>", ($) => $("a").removeAttr("href"), "<a b>"],
    ["takes a name in any case", "<a href=x>", ($) => $("a").attr("HREF", "y"), "<a href=y>"],
    ["renames", "<B  id=a>x</B>", ($) => $("b").prop("tagName", "strong"), "<strong  id=a>x</strong>"],
    [
      "renames a table into blocks",
      "<table><tr><td>a</td></tr></table>",
      ($) => $("table, tbody, tr, td").prop("tagName", "div"),
      "<div><div><div><div>a</div></div></div></div>",
    ],
    [
      "changes words and keeps the rest",
      "<p>a &eacute;\r\nb &#38; a</p>",
      ($) => eachText($, (text) => text.replaceAll("a", "<z>")),
      "<p>&lt;z&gt; &eacute;\r\nb &#38; &lt;z&gt;</p>",
    ],
    ["sets an equal text", "<p>&#65;</p>", ($) => $("p").text("A"), "<p>&#65;</p>"],
    ["sets equal markup", LIST, ($) => $("ul").html($("ul").html()), LIST],
    [
      "sets nearly equal markup",
      LIST,
      ($) => $("ul").html($("ul").html().replace(">b", " id=c>c")),
      LIST.replace("<LI>b", '<LI id="c">c'),
    ],
    [
      "adds to markup",
      LIST,
      ($) => $("ul").html(`<li>0</li>${$("ul").html()}`),
      LIST.replace("a>", "a><li>0</li>"),
    ],
    [
      "rebuilds an element around its markup",
      "<h1>Caf&eacute; <A href=x>y</A></h1>",
      ($) => $("h1").replaceWith(`<h2>${$("h1").html()}</h2>`),
      "<h2>Caf&eacute; <A href=x>y</A></h2>",
    ],
    ["writes an omitted tag that is needed", "<p>a<p>b", ($) => $("p").first().after("c"), "<p>a</p>c<p>b"],
    ["removes", LIST, ($) => $(".x").remove(), "<UL id=a>\n<LI>b</q>\n</UL>"],
    [
      "keeps the tree when a repair's cause goes",
      "<p>a<div>b</div>c</p>",
      ($) => $("div").remove(),
      "<p>a</p>c</p>",
    ],
    [
      "wraps",
      "<p>a <IMG src=x> b",
      ($) => $("img").wrap("<a href=y><b></b></a>"),
      '<p>a <a href="y"><b><IMG src=x></b></a> b',
    ],
    ["wraps content", "<h1>&#65;</q>b</h1>", ($) => $("h1").wrapInner("<i>"), "<h1><i>&#65;</q>b</i></h1>"],
    ["unwraps", "<p>a<font>&#65;</q><B>c</B></font>d", ($) => $("b").unwrap(), "<p>a&#65;</q><B>c</B>d"],
    [
      "moves",
      "<div>a<B  id=x>&#65;</B>b</div><P>c</P>",
      ($) => $("p").append($("b")),
      "<div>ab</div><P>c<B  id=x>&#65;</B></P>",
    ],
    [
      "moves by a copy",
      "<I>1</I> <B  id=x>&#65;</B>",
      ($) => $("b").insertBefore($("i")),
      "<B  id=x>&#65;</B><I>1</I> ",
    ],
    [
      "sorts",
      "<ul><li n=2>b<li n=3>c<li n=1>a</ul>",
      ($) =>
        $("ul").append(
          $("li")
            .toArray()
            .sort((a, b) => a.attribs.n - b.attribs.n),
        ),
      "<ul><li n=1>a<li n=2>b<li n=3>c</ul>",
    ],
    [
      "turns nesting inside out",
      "<B><I>x</I></B>",
      ($) => {
        const [b, i] = [$("b"), $("i")];
        b.before(i);
        i.append(b);
      },
      "<I>x<B></B></I>",
    ],
    [
      "clones",
      "<B  id='x'>&#65;</B>",
      ($) => $("b").after($("b").clone().attr("id", "y").append("!")),
      "<B  id='x'>&#65;</B><B  id='y'>&#65;!</B>",
    ],
    [
      "adds a text to a clone, on a page with misnested formatting",
      "<div><I></I></div><p><i>a<p>b",
      ($) => $("div").after($("div").clone().find("i").text("c").end()),
      "<div><I></I></div><div><I>c</I></div><p><i>a<p>b",
    ],
    [
      "leaves nothing of a body that a text before it would have joined",
      "<html><head></head>\n<body>\n",
      ($) => $("head").replaceWith("a") && $("body").replaceWith("<hr>"),
      "<html>a\n<hr>",
    ],
    [
      "lets white space at the very end join what is open there",
      "<html><ol><li>a</html>\n",
      ($) => $("body").unwrap(),
      "<ol><li>a\n",
    ],
    [
      "keeps the comment of a head that is unwrapped after the body",
      "<!doctype html><link>\n<!--a-->\n",
      ($) => $("link").remove() && $("head").before($("body")).replaceWith($("head").contents()),
      "<!doctype html>\n<!--a-->\n",
    ],
    [
      "changes a link and its copy",
      "<li><a href=/a>x<li>y",
      ($) => $("a").attr("href", "/b"),
      "<li><a href=/b>x<li>y",
    ],
    [
      "gives an implied element an attribute",
      "<table><tr><td>a</table>",
      ($) => $("tbody").attr("id", "b"),
      '<table><tbody id="b"><tr><td>a</table>',
    ],
    [
      "appends before </body>",
      "<body>a</body>\n</html>\n",
      ($) => $("body").append("<hr>b"),
      "<body>a<hr>b</body>\n</html>\n",
    ],
    [
      "sets a body's own markup",
      "<body><p>a</p></body>\n",
      ($) => $("body").html($("body").html()),
      "<body><p>a</p></body>\n",
    ],
    [
      "appends to a head that goes on after its end tag",
      "<head></head><link><body>",
      ($) => $("head").append("<meta>"),
      "<head></head><link><meta><body>",
    ],
    [
      "appends before that tag what cannot follow it",
      "<head></head><link><body>",
      ($) => $("head").append("<meta>\n"),
      "<head><meta>\n</head><link><body>",
    ],
    [
      "edits a template element",
      "<template><TD>a</template>",
      ($) => $("td").text("b"),
      "<template><TD>b</template>",
    ],
    [
      "edits SVG",
      "<svg viewbox=0><use xlink:href='#a'/></svg>",
      ($) => $("use").attr("href", "#b").after("<clipPath/>"),
      "<svg viewbox=0><use xlink:href='#b'/><clipPath></clipPath></svg>",
    ],
    ["keeps a first line end in pre", "<pre>a</pre>", ($) => $("pre").text("\na"), "<pre>\n\na</pre>"],
    [
      "changes a comment",
      "<p><!--a-->",
      ($) => Object.assign($("p")[0].firstChild, { data: "b" }),
      "<p><!--b-->",
    ],
    ["removes the doctype", "<!doctype html><p>a", ($) => $.root().contents().first().remove(), "<p>a"],
    [
      "adds a doctype",
      "<html><p>a",
      ($) => $.root().prepend(new ProcessingInstruction("!doctype", "!DOCTYPE html")),
      "<!DOCTYPE html><html><p>a",
    ],
    [
      "writes what cheerio would if HTML cannot say it",
      "<p>a</p>",
      ($) => $("p").append("<div>b</div>"),
      "<p>a<div>b</div></p>",
    ],
    [
      "does so beside names that no edit could write",
      '<p a"b><x<y>a</x<y></p>',
      ($) => $("p").append("<hr>"),
      '<p a"b><x<y>a</x<y><hr></p>',
    ],
    [
      "keeps text as text",
      "<p></p><textarea></textarea>",
      ($) => $("p, textarea").text("</textarea><b>"),
      "<p>&lt;/textarea&gt;&lt;b&gt;</p><textarea>&lt;/textarea&gt;&lt;b&gt;</textarea>",
    ],
  ])("%s", (_, source, change, output) => {
    expect(edited(source, change)).toBe(output);
  });

  it.each([
    ["text that ends a script", ($) => $("script").text("</script><img>"), /^inexpressible-edit/],
    [
      "such text in a new script",
      ($) => $("p").append($("<script>").text("</script><img>")),
      /^inexpressible-edit/,
    ],
    [
      "text that keeps a new script open",
      ($) => $("p").append($("<script>").text("<!--<script>")),
      /^inexpressible-edit/,
    ],
    ["text that ends a comment", ($) => $("p").append(new Comment("--><img>")), /^inexpressible-edit/],
    ["markup in a script", ($) => $("script").append("<b>x</b>"), /^inexpressible-edit/],
    ["a cell outside its table", ($) => $("p").append($("td")), /^inexpressible-edit.*<td> would be dropped/],
    ["content in an empty element", ($) => $("br").text("x"), /^empty-element/],
    ["an attribute's bad name", ($) => $("br").attr("a><b", "x"), /^invalid-name/],
    ["an element's bad name", ($) => $("p").append(new Element("a><b", {})), /^invalid-name/],
    ["what is no node", ($) => $("p")[0].children.push(null), /^invalid-argument/],
    ["a node that holds itself", ($) => $("p")[0].children.push($("p")[0]), /^invalid-argument/],
  ])("refuses %s, and takes back the rest", (_, change, error) => {
    const both = ($) => $("table").attr("id", "t") && change($);
    expect(refusal("<p>a<br></p><script>1</script><table><td>x</table>", both)).toMatch(error);
  });

  it.each([
    [($) => $("body").text("x"), "x"],
    [($) => $("body").empty(), ""],
    [($) => $("body").html("<hr>"), "<hr>"],
    [($) => $("body").wrapInner("<main>").append("x"), "<main>\n<p>a</p>\n</main>x"],
    [($) => $("body").prepend($("body").contents().last()), "\n\n<p>a</p>"],
  ])("leaves the white space after </body> alone: %s", (change, content) => {
    expect(edited("<body>\n<p>a</p>\n</body>\n</html>\n", change)).toBe(`<body>${content}</body>\n</html>\n`);
  });

  it("refuses a repair that would let an old <path /> take in what follows its svg", () => {
    const change = ($) => $("svg").prepend("<span>a</span>");
    expect(refusal("<body><div><svg><path /></svg>\n</div>", change)).toMatch(/^inexpressible-edit/);
  });

  it("keeps the document's elements, also those that move", () => {
    const { doc, dom, $ } = open("<div><b>x</b></div><p>y");
    const [b, p] = doc.querySelectorAll("b, p");
    $("p").append($("b").addClass("moved")).prop("tagName", "h1");
    applyTree(doc, dom);
    expect([b.parentNode === p, p.name, b.isConnected]).toEqual([true, "h1", true]);
  });

  it("keeps bytes that cannot be decoded, also in what moves or is copied", () => {
    const doc = HTMLDocument.parse(Buffer.from("<meta charset=utf-8><b>\xff a \xfe</b><p>", "latin1"));
    const dom = toDomHandler(doc);
    const $ = load(dom);
    $("p").append($("b").clone());
    eachText($, (text) => text.replace("a", "b"));
    applyTree(doc, dom);
    expect(Buffer.from(doc.toBytes()).toString("latin1")).toBe(
      "<meta charset=utf-8><b>\xff b \xfe</b><p><b>\xff b \xfe</b>",
    );
  });

  it("does not recurse on depth", () => {
    const depth = 20_000;
    const doc = HTMLDocument.parseFragment(`${"<div>".repeat(depth)}a`);
    const dom = toDomHandler(doc);
    let inner = dom;
    while (inner.firstChild.type === "tag") inner = inner.firstChild;
    let added = new Text("b");
    for (let level = 0; level < depth; level++) added = new Element("span", {}, [added]);
    inner.children.push(added);
    applyTree(doc, dom);
    expect(
      doc.toHTML() === `${"<div>".repeat(depth)}a${"<span>".repeat(depth)}b${"</span>".repeat(depth)}`,
    ).toBe(true);
  });
});

describe("applying again", () => {
  it("makes one step of each call that changes something", () => {
    const { doc, dom, $ } = open("<body><P>a<B>b</B>c</P></body>\n");
    const b = $("b");
    const outputs = [
      () => b.remove(),
      () => {},
      () => $("p").append("<i>d</i>"),
      () => $("i").attr("id", "e").before("f"),
    ].map((change) => {
      change();
      applyTree(doc, dom);
      return doc.toHTML().slice(6, -8);
    });
    expect(outputs).toEqual(["<P>ac</P>", "<P>ac</P>", "<P>ac<i>d</i></P>", '<P>acf<i id="e">d</i></P>']);
    expect([doc.undo(), doc.undo(), doc.undo(), doc.undo()]).toEqual([true, true, true, false]);
  });

  it.each([true, false])("follows the tree after a result that HTML rearranged (history: %s)", (history) => {
    const { doc, dom, $ } = open("<P>a</P>", { history });
    $("p").append("<div>b</div>");
    applyTree(doc, dom);
    applyTree(doc, dom);
    $("div").prop("tagName", "span");
    applyTree(doc, dom);
    expect(doc.toHTML()).toBe("<P>a<span>b</span></P>");
    doc.undo();
    expect(doc.toHTML()).toBe(history ? "<P>a<div>b</div></P>" : "<P>a<span>b</span></P>");
  });

  it("works after a refusal", () => {
    const { doc, dom, $ } = open("<script>1</script><p>");
    $("p").attr("id", "a");
    $("script").text("</script>");
    expect(() => applyTree(doc, dom)).toThrow(/markup/);
    $("script").text("2");
    applyTree(doc, dom);
    expect(doc.toHTML()).toBe('<script>2</script><p id="a">');
  });

  it("is refused once the document has changed, and for another document", () => {
    const { doc, dom, $ } = open("<p>a");
    const code = (call) => expect(call).toThrow(expect.objectContaining({ code: expected.shift() }));
    const expected = ["foreign-node", "foreign-node", "invalid-argument", "stale-tree", "stale-tree"];
    $("p").text("b");
    code(() => applyTree(open("<p>c").doc, dom));
    code(() => applyTree(doc, load("<p>a").root()[0]));
    code(() => applyTree(doc, $));
    doc.setAttribute(doc.firstChild, "id", "x");
    code(() => applyTree(doc, dom));
    doc.undo();
    applyTree(doc, dom);
    expect(doc.toHTML()).toBe("<p>b");
    doc.undo();
    code(() => applyTree(doc, dom));
  });

  it("takes a clone of the root, and tells the listeners", () => {
    const { doc, dom } = open("<P>a<P>b");
    const events = [];
    doc.addChangeListener(({ type, text }) => events.push(`${type} ${text}`));
    const clone = dom.cloneNode(true);
    load(clone)("p").last().append("c");
    applyTree(doc, clone);
    expect([doc.toHTML(), events]).toEqual(["<P>a<P>bc", ["insert c"]]);
  });
});

describe("noscript", () => {
  const PIXEL = "<head><noscript><img src=p></noscript>\n<link></head><body><p>Hi</p></body>";
  it.each([
    [($) => $("head").append("<meta>"), PIXEL.replace("</head>", "<meta></head>")],
    [($) => $("body").prepend("<hr>"), PIXEL.replace("<body>", "<body><hr>")],
    [($) => $("body").html("<hr>"), PIXEL.replace("<p>Hi</p>", "<hr>")],
    [($) => $("noscript").remove(), PIXEL.replace("<noscript><img src=p></noscript>", "")],
    [($) => $("img, p").remove(), PIXEL.replace("<img src=p>", "").replace("<p>Hi</p>", "")],
    [($) => $("img").remove(), PIXEL.replace("<img src=p>", "")],
    [($) => $("img").attr("src", "q"), PIXEL.replace("=p", "=q")],
    [
      ($) => $("head").append($("p").prop("tagName", "title")),
      PIXEL.replace("<p>Hi</p>", "").replace("</head>", "<title>Hi</title></head>"),
    ],
  ])("edits at the written tags: %s", (change, output) => {
    expect(edited(PIXEL, change)).toBe(output);
  });

  it("does not guess whether what it has pushed into the body is meant", () => {
    expect(refusal(PIXEL, ($) => $("body").empty())).toMatch(/not clear/);
    expect(refusal(PIXEL, ($) => $("img").replaceWith("<hr>"))).toMatch(/not clear/);
  });

  it("does not guess between text and markup in a new one", () => {
    const addText = ($) => $("div").append($("<noscript>").text("<img src=a>"));
    const addMarkup = ($) => $("div").append("<noscript><img src=a></noscript>");
    expect(refusal("<div></div>", addText)).toMatch(/^inexpressible-edit.*setText/);
    expect(refusal("<div></div>", addMarkup)).toMatch(/scriptingEnabled: false/);
    expect(edited("<div></div>", addMarkup, {}, { scriptingEnabled: false })).toBe(
      '<div><noscript><img src="a"></noscript></div>',
    );
  });

  it("does not guess between text and markup in an old one", () => {
    const source = "<div><noscript><IMG src=a></noscript></div>";
    expect(edited(source, ($) => $("div").html($("div").html()))).toBe(source);
    expect(edited(source, ($) => $("noscript").html($("noscript").html()))).toBe(source);
    expect(refusal(source, ($) => $("noscript").text("<b>"))).toMatch(/^inexpressible-edit.*setText/);
    expect(edited(source, ($) => $("noscript").empty().append("<b>x</b>"))).toBe(
      "<div><noscript><b>x</b></noscript></div>",
    );
  });
});

describe("templates", () => {
  const jinja = { dtd: "jinja" };
  const PAGE = `<ul>{% for a in b %}<li {% if a > 1 %}hidden{% endif %}><a href="{{ url("x") }}">{{ a }} --></a></li>{% endfor %}</ul><script>f({{ c }})</script>`;
  it.each([
    [($) => $("a").attr("href", (_, old) => `/app${old}`), PAGE.replace('href="', 'href="/app')],
    [
      ($) => $("a").attr("data-to", $("a").attr("href")),
      PAGE.replace('}}">', `}}" data-to="{{ url("x") }}">`),
    ],
    [($) => $("ul").append("<li>{{ x }}</li>"), PAGE.replace("</ul>", "<li>&#123;{ x }}</li></ul>")],
    [($) => $("ul").prepend("<!--tagwright:{{ x }}-->"), PAGE.replace("<ul>", "<ul>{{ x }}")],
    [($) => $("ul").html(`${$("ul").html()}<li></li>`), PAGE.replace("</ul>", "<li></li></ul>")],
    [($) => $("ul").replaceWith(`<ol>${$("ul").html()}</ol>`), PAGE.replaceAll("ul>", "ol>")],
    [($) => $("script").html($("script").html().replace("f(", "g(")), PAGE.replace("f(", "g(")],
    [($) => $("li").wrap("<div>"), PAGE.replace("<li", "<div><li").replace("</li>", "</li></div>")],
    [($) => $("script").after($("ul").clone()), PAGE + PAGE.slice(0, PAGE.indexOf("<script"))],
    [
      ($) => $("script").after($("ul").contents()),
      `<ul></ul><script>f({{ c }})</script>${PAGE.slice(4, PAGE.indexOf("</ul>"))}`,
    ],
    [($) => eachText($, (text) => text.toUpperCase()), PAGE.replace("f(", "F(")],
    [($) => $("a").text("{{ x }}"), PAGE.replace("{{ a }} -->", "&#123;{ x }}")],
  ])("keep their code: %s", (change, output) => {
    expect(edited(PAGE, change, jinja)).toBe(output);
  });

  it("do not lose an element that only seems empty", () => {
    const dropEmpty = ($) =>
      $("p")
        .filter((_, p) => $(p).text().trim() === "")
        .remove();
    for (const source of ["<p>{{ a }}</p>", "<div><p></p>\n<p> <b>{{ a }}</b></p></div>"])
      expect(refusal(source, dropEmpty, jinja)).toMatch(/taken for empty/);
    expect(edited("<p></p><p>a {{ b }}</p>", dropEmpty, jinja)).toBe("<p>a {{ b }}</p>");
    expect(edited("<p>a</p><script>{{ b }}</script>", ($) => $("script").remove(), jinja)).toBe("<p>a</p>");
    expect(edited("<div><p>{{ a }}</p></div>", ($) => $("div").text("b"), jinja)).toBe("<div>b</div>");
  });

  it("keep code that a comment could not hold", () => {
    const source = "<p><?php $a-->b; // &gt;\r\n ?></p>";
    expect(edited(source, ($) => $("p").html(`${$("p").html()}!`), { dtd: "php" })).toBe(
      source.replace("</p>", "!</p>"),
    );
  });

  it.each([
    [
      ($) =>
        $("*")
          .contents()
          .filter((_, node) => node.type === "comment")
          .remove(),
      /this comment is template code/,
    ],
    [($) => $("a").text($("a").text()), /without this code/],
    [($) => $("ul").attr("title", $("a").attr("href")), /may be text or code/],
    [($) => $("script").text("<!--tagwright:{{ secret }}-->"), /text would be read as template code/],
    [($) => $("script").before($("ul").contents().first()), /block/],
  ])("refuse what would lose or make code: %s", (change, why) => {
    expect(refusal(PAGE, change, jinja)).toMatch(why);
  });
});

describe("components", () => {
  const vue = { dtd: "vue" };
  const FILE = '<p><template v-if="a"><MyIcon :isOn="b" /><i useIt></i></template></p>';
  const reparse = ($) => $("p").html($("p").html());

  it("come back from markup as they were", () => {
    expect(edited(FILE, reparse, vue, { xml: true })).toBe(FILE);
    const plain = FILE.replace(/<MyIcon.*?>/, "");
    expect(edited(plain, reparse, vue)).toBe(plain);
  });

  it("are added and replaced by a cheerio that keeps letter case", () => {
    const change = ($) => $("Button").replaceWith("<button></button><NewIcon />");
    expect(edited("<p><Button /></p>", change, vue, { xml: true })).toBe(
      "<p><button></button><NewIcon></NewIcon></p>",
    );
  });

  it.each([
    [FILE, reparse, /xml: true/],
    [FILE, ($) => $("template").html("<a><div></div></a>"), /xml: true/],
    ["<p><Input /></p>", reparse, /xml: true/],
    ["<p></p>", ($) => $("p").append("<NewIcon />"), /xml: true/],
  ])("are not written in lower case: %s", (source, change, why) => {
    expect(refusal(source, change, vue)).toMatch(why);
  });
});

describe("code that cheerio would drop from a tag", () => {
  const jinja = { dtd: "jinja" };

  it("is not lost when an element is made again under another name", () => {
    const source = "<div><h1 {% if a %}hidden{% endif %}>x</h1></div>";
    const change = ($) => $("div").html($("div").html().replaceAll("h1", "h2"));
    expect(refusal(source, change, jinja)).toMatch(/without the code between its attributes/);
  });

  it("is not lost from a style", () => {
    const source = '<p style="{{ own }}"></p>';
    expect(refusal(source, ($) => $("p").css("top", "0"), jinja)).toMatch(/\.css\(\) drops/);
    expect(edited(source, ($) => $("p").attr("style", "top:0"), jinja)).toBe('<p style="top:0"></p>');
    expect(edited('<p style="left: {{ x }}"></p>', ($) => $("p").css("top", "0"), jinja)).toBe(
      '<p style="left: {{ x }}; top: 0;"></p>',
    );
  });
});

describe("a removal at the edge of a head or a body", () => {
  it.each([
    ["html5", "<script></script>\n<p>a</p>"],
    ["html5", "<script></script>\n<!--a-->\n<p>a</p>"],
    ["html5", "<body><p>a</p></body>\n<script></script>\n<!--a-->\n"],
    ["svelte", "<script></script>\n\n{#if a}\n<p>a</p>{/if}"],
  ])("writes no tag to hold white space or comments in place: %s, %j", (dtd, source) => {
    const doc = HTMLDocument.parse(source, { dtd });
    const dom = toDomHandler(doc);
    const $ = load(dom);
    const rest = source.replace("<script></script>", "");
    $("script").remove();
    applyTree(doc, dom);
    expect(doc.toHTML()).toBe(rest);
    $("p").attr("id", "b");
    applyTree(doc, dom);
    expect(doc.toHTML()).toBe(rest.replace("<p>", '<p id="b">'));
  });
});

describe("XML", () => {
  const FEED = `<?xml version='1.0'?>\n<?style a?><rss xmlns:a='n'><Item a:b = "1"><link>x</link><d><![CDATA[<b>]]></d><e /></Item></rss>`;
  it.each([
    [() => {}, FEED],
    [($) => $("Item").attr("a:b", "2").attr("pubDate", "<"), FEED.replace('"1"', '"2" pubDate="&lt;"')],
    [($) => $("link").text("a&b"), FEED.replace(">x<", ">a&amp;b<")],
    [($) => $("e").append("<a:F/><g><![CDATA[&]]></g>"), FEED.replace("<e />", "<e ><a:F/><g>&amp;</g></e>")],
    [($) => $("rss").append($("d").clone()), FEED.replace("</rss>", "<d><![CDATA[<b>]]></d></rss>")],
    [($) => $("rss").html($("rss").html()), FEED],
    [($) => $("rss").prepend("<?pi x?>"), FEED.replace("<Item", "<?pi x?><Item")],
  ])("%s", (change, output) => {
    expect(edited(FEED, change, { dtd: "xml" }, { xml: true })).toBe(output);
  });

  it("takes no markup that cheerio has read as HTML, unless it is XHTML", () => {
    const append = ($) => $("link").append("<pubDate>a</pubDate>");
    expect(refusal(FEED, append, { dtd: "xml" })).toMatch(/xml: true/);
    expect(refusal(FEED, ($) => $("link").html("<pubDate/>"), { dtd: "xml" })).toMatch(/xml: true/);
    expect(edited("<p></p>", ($) => $("p").append("<br>"), { dtd: "xhtml" })).toBe("<p><br/></p>");
  });
});

describe("programs that go through markup or text", () => {
  it("sort rows without respelling them", () => {
    const rows = ["<tr><th>N", "<tr id=b><TD>b&eacute;", "<tr id=a><TD>a"];
    const reverse = ($) =>
      $("tbody").html(
        [...$("tr")]
          .map((row) => $.html(row))
          .reverse()
          .join(""),
      );
    expect(edited(`<table>${rows.join("")}</table>`, reverse)).toBe(
      `<table>${rows.toReversed().join("")}</table>`,
    );
  });

  it("keep the spelling of each piece of a long text", () => {
    const lines = (name) =>
      Array.from({ length: 300 }, (_, at) => `${name(at)} &#60; &eacute;${at % 7 ? "" : "</q>"} b\r\n`).join(
        "",
      );
    const highlight = ($) => $("pre").html($("pre").html().replace(/a\d+/g, "<i>$&</i>"));
    const output = edited(`<pre>${lines((at) => `a${at}`)}</pre>`, highlight);
    expect(output.replaceAll("</q>", "")).toBe(
      `<pre>${lines((at) => `<i>a${at}</i>`)}</pre>`.replaceAll("</q>", ""),
    );
  });

  it.each([
    [($) => $("html").append("<script></script>"), "<body><p>x</p>\n</body>\n<script></script></html>\n"],
    [($) => $.root().append("<script></script>"), "<body><p>x</p>\n</body>\n</html>\n<script></script>"],
    [($) => $("p").appendTo("html"), "<body>\n</body>\n<p>x</p></html>\n"],
  ])("add content after a body that white space follows: %s", (change, expected) => {
    expect(edited("<body><p>x</p>\n</body>\n</html>\n", change)).toBe(expected);
  });

  it("do not lose code by adding to a text that was read without it", () => {
    const [source, options] = ["<title>Hi {{ name }}</title>", { dtd: "jinja" }];
    expect(refusal(source, ($) => $("title").text((_, old) => `${old} | Site`), options)).toMatch(
      /read without this code/,
    );
    expect(edited(source, ($) => $("title").append(" | Site"), options)).toBe(
      "<title>Hi {{ name }} | Site</title>",
    );
    expect(edited(source, ($) => $("title").text("Site"), options)).toBe("<title>Site</title>");
  });
});
