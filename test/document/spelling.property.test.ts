import { load } from "cheerio";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { applyTree, toDomHandler } from "../../src/interop/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { HTML, inPieces, rewrite, streamOf } from "../rewrite/support.js";
import { checkLaws, edited, fragment, refusalOf } from "../support/documents.js";
import { runs } from "../support/runs.js";

const XML = { dtd: "xml" };
const upper = (text) => text.toUpperCase();

const DOORS = {
  setText: (source, change, options) =>
    edited(source, (doc, $) => doc.setText($("p"), change($("p").textContent)), options),
  rewriter: (source, change, options) =>
    rewrite(source, "p", { text: (it) => void (it.text && it.replace(change(it.decodedText))) }, options),
};

describe.each(Object.entries(DOORS))("%s keeps the spelling of what stays", (_, door) => {
  it.each([
    ["<p>a&nbsp;b &mdash; c & d</p>", (text) => text.replace("b", "<"), "<p>a&nbsp;&lt; &mdash; c & d</p>"],
    ["<p>a&nbsp;b &#39;c&#39; d</p>", upper, "<p>A&nbsp;B &#39;C&#39; D</p>"],
    ["<p>caf&eacute;s</p>", () => "Café!", "<p>Caf&eacute;!</p>"],
    ["<p>a\nb\r\nc</p>", upper, "<p>A\nB\r\nC</p>"],
    ["<p>a &lt;b</p>", () => "a <script>", "<p>a &lt;script&gt;</p>"],
    ["<p>a<![CDATA[b<c]]>&#100;</p>", (text) => text.replace("b", "&"), "<p>a<![CDATA[&<c]]>&#100;</p>", XML],
    ["<p>\n<![CDATA[old]]>\n</p>", () => "\n<new>\n", "<p>\n<![CDATA[<new>]]>\n</p>", XML],
    ["<p><![CDATA[a]]></p>", () => "a]]>", "<p>a]]&gt;</p>", XML],
    ["<p>&#123; a</p>", () => "{{ a }}", "<p>&#123;{ a }}</p>", { dtd: "jinja" }],
  ])("in %j", (source, change, result, options = {}) => {
    expect(door(source, change, options)).toBe(result);
  });

  it("in a text with thousands of changed words", () => {
    expect(door(`<p>${"a&nbsp;b ".repeat(3000)}</p>`, upper, {})).toBe(`<p>${"A&nbsp;B ".repeat(3000)}</p>`);
  });

  it("and what it writes reads as the new text", () => {
    const pieces = [
      "a",
      " ",
      "&",
      "&am",
      "p;",
      "&amp;",
      "&#6",
      "5",
      "<",
      "&lt",
      "\r",
      "\n",
      "&nbsp;",
      "😀",
      ";",
    ];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((all) => all.join(""));
    const property = fc.property(
      texts,
      texts,
      fc.nat(9),
      fc.nat(3),
      texts,
      (old, middle, at, length, end) => {
        const source = `<p>x${old.replaceAll("<", "< ")}</p>`;
        const was = [...fragment(source).firstChild.textContent];
        const text = was.toSpliced(at, length, middle).join("") + end;
        // In a file with CRLF, that pair in a new text is a line end.
        const expected = /^[^\r\n]*\r\n/.test(source) ? text.replaceAll("\r\n", "\n") : text;
        expect(fragment(door(source, () => text, {})).firstChild.textContent).toBe(expected);
      },
    );
    fc.assert(property, runs(300));
  });
});

describe("replace", () => {
  const changed = (source, change) =>
    edited(source, (doc) => doc.replace(0, doc.length, change(doc.getText())));

  it.each([
    ["<p>a<img src=x>b<br>c</p>", String, "<p>a<img src=x>b<br>c</p>"],
    ["<p>a<img src=x>b<br>c</p>", upper, "<p>A<img src=x>B<br>C</p>"],
    ["<p>a<img src=x>b<br>c</p>", (text) => text.replace("\u2028", " "), "<p>a<img src=x>b c</p>"],
    ["<p><img><input></p>", (text) => text.replaceAll("\uFFFC", "x$&"), "<p>x<img>x<input></p>"],
    ["<h1 id=a>a</h1>\n<ul><li>b<li>c</ul>", upper, "<h1 id=a>A</h1>\n<ul><li>B<li>C</ul>"],
    ["<p>a&nbsp;b\n  c&mdash;d</p>", upper, "<p>A&nbsp;B\n  C&mdash;D</p>"],
    ["<p>a<a href=x>b</a>c</p>", String, "<p>a<a href=x>b</a>c</p>"],
    [
      "<p>a&nbsp;b c&mdash;d</p>",
      (text) => text.replace(" ", "\n").trim(),
      "<p>a&nbsp;b</p><p>c&mdash;d</p>",
    ],
    ["<p>a&nbsp;<b>b</b>&mdash;c</p>", upper, "<p>A&nbsp;<b>B</b>&mdash;C</p>"],
  ])("keeps the elements and the spelling that the text repeats from %j", (source, change, result) => {
    expect(changed(source, change)).toBe(result);
  });

  it.each(["\uFFFC", "\uFFFC\uFFFC\uFFFC", "\u2028\uFFFC\uFFFC"])(
    "refuses %j for two images and a break",
    (text) => {
      const doc = fragment("<p><img src=a><img src=b><br></p>");
      expect(refusalOf(doc, () => doc.replace(0, 3, text))).toBe("inexpressible-edit");
    },
  );
});

it("replace gives the content that was asked for, whatever it repeats of the range", () => {
  const source =
    "<h1>a&nbsp;<b>b\nc</b></h1><p>d<img>e<br></p><p><img></p><ul><li>f<li>g &lt; h</ul><p>z</p>";
  const words = fc.array(fc.constantFrom("", "x", "c d", "\n", "\u00a0"), { minLength: 5, maxLength: 5 });
  const property = fc.property(fc.nat(18), fc.nat(18), words, (one, other, between) => {
    const doc = fragment(source);
    const [content, start, end] = [doc.getText(), Math.min(one, other), Math.max(one, other)];
    const objects = content.slice(start, end).match(/[\uFFFC\u2028]/g) ?? [];
    const text = between.map((word, index) => word + (objects[index] ?? "")).join("");
    doc.replace(start, end - start, text);
    expect(doc.getText()).toBe(content.slice(0, start) + text + content.slice(end));
    checkLaws(doc, { fragment: true });
  });
  fc.assert(property, runs(200));
});

describe("a seam", () => {
  const reference = `&#${"0".repeat(45)}65`;

  it.each([
    ["typing", (doc) => doc.insertString(1, "6")],
    ["markup", (doc, $) => doc.insertBeforeEnd($("p"), "6")],
  ])("after a reference of any length stays apart from %s", (_, edit) => {
    expect(fragment(edited(`<p>${reference}</p>`, edit)).getText()).toBe("A6\n");
  });

  it("between a CR and an LF leaves two line ends", () => {
    expect(rewrite("<pre>a\r<i></i>\nb</pre>", "i", (it) => void it.remove())).toBe("<pre>a\r&#10;b</pre>");
  });
});

describe.each([
  ["CRLF", "\r\n", "\n"],
  ["LF", "\n", "\r\n"],
  ["CR", "\r", "\n"],
])("a file with %s keeps those line ends", (_, own, other) => {
  const saved = (text) => text.replaceAll("\n", own);
  const source = saved("<div title='a'><!--c--><pre>p</pre><script>s</script></div>\n");
  const markup = `<i${other}>1${other}2</i>`;

  it.each([
    (doc, $) => doc.insertBeforeEnd($("div"), markup),
    (doc, $) => doc.insertHTML($("pre").startOffset, markup),
    (doc, $) => doc.wrapElement($("pre"), `<div${other}>`),
    (doc, $) => doc.setText($("div"), "1\n2"),
    (doc, $) => doc.setText($("pre"), "\n1\n2"),
    (doc, $) => doc.setText($("script"), "1\n2"),
    (doc, $) => doc.setText($("div").firstChild, "1\n2"),
    (doc, $) => doc.setAttribute($("div"), "title", "1\n2"),
    (doc, $) => doc.insertString($("pre").startOffset + 1, "\n2"),
    (doc, $) => doc.setCharacterAttributes($("pre").startOffset, 1, { b: { title: "1\n2" } }),
  ])("in a document: %s", (edit) => {
    const result = edited(source, edit);
    expect(result.split(own).length).toBeGreaterThan(2);
    expect(result.replaceAll(own, "")).not.toMatch(/[\r\n]/);
  });

  it("in a template's code and values", () => {
    const edit = (doc, $) => {
      doc.setAttribute($("p"), "title", "1\n2");
      doc.setText($("p").firstChild, "{{ a\n}}");
    };
    expect(edited(saved("<p>{{ a }}</p>\n"), edit, { dtd: "jinja" })).toBe(
      saved('<p title="1\n2">{{ a\n}}</p>\n'),
    );
  });

  it("through cheerio", () => {
    const doc = HTMLDocument.parse(source);
    const tree = toDomHandler(doc);
    const $ = load(tree);
    $("pre").text("1\n2").before("<b title='1\n2'>1\n2<!--1\n2--></b>");
    $("b").append($("script"));
    applyTree(doc, tree);
    expect(doc.toHTML().split(own)).toHaveLength(6);
    expect(doc.toHTML().replaceAll(own, "")).not.toMatch(/[\r\n]/);
  });

  it.each([[[1]], [[7, 2]], [[1000]]])("in the rewriter, with chunks of %j", async (lengths) => {
    const rewriter = new HTMLRewriter()
      .on("div", {
        element: (it) => void it.setAttribute("title", "1\n2").append(streamOf([...markup]), HTML),
        comments: (it) => void Object.assign(it, { text: "1\n2" }),
      })
      .on("pre, script", { element: (it) => void it.prepend("\n1") });
    expect(await inPieces(rewriter, source, lengths)).toBe(
      saved("<div title='1\n2'><!--1\n2--><pre>\n\n1p</pre><script>\n1s</script><i\n>1\n2</i></div>\n"),
    );
  });
});

describe("line ends", () => {
  it("of a mixed file stay, and new ones follow the first", () => {
    const source = "<p title='a\r\nb\nc'>a\nb</p>";
    const result = "<p title='a\r\nb\nc\r\n'>a\nb\r\n</p>";
    const edit = (doc, $) => {
      doc.setAttribute($("p"), "title", "a\nb\nc\n");
      doc.setText($("p"), "a\nb\n");
    };
    expect(edited(source, edit)).toBe(result);
    const element = (it) => void it.setAttribute("title", "a\nb\nc\n");
    const text = (it) => void (it.text && it.replace(`${it.text}\n`, HTML));
    expect(rewrite(source, "p", { element, text })).toBe(result);
  });

  it("are as given in a file that has none", () => {
    expect(edited("<p></p>", (doc, $) => doc.setInnerHTML($("p"), "a\r\nb\n"))).toBe("<p>a\r\nb\n</p>");
  });

  it.each([65_536, 65_537])(
    "%i characters ahead do not depend on the chunks of a stream",
    async (distance) => {
      const source = `<p>${"a".repeat(distance)}\r\n`;
      const rewriter = new HTMLRewriter().on("p", { element: (it) => void it.prepend("\n") });
      const result = source.replace("a", distance === 65_536 ? "\r\na" : "\na");
      for (const size of [1000, 65_540, 100_000])
        expect(await inPieces(rewriter, source, [size])).toBe(result);
    },
  );
});
