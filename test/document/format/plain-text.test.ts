import { describe, expect, it } from "vitest";
import { DTD, HTMLDocument } from "../../../src/index.js";

describe("toText", () => {
  it.each([
    ["nothing", "", ""],
    ["paragraphs", "<h1> A </h1><p>b\n <b> c</b>d<p></p><div>e</div><div>f</div>g", "A\n\nb cd\n\ne\nf\ng"],
    ["line breaks", "<br>a <br> b<br><br>c<br><div>d</div>", "a\nb\n\nc\nd"],
    ["preformatted text", "a<pre>\n b\t c\n\n<b>d</b>\n</pre>e", "a\n\n b\t c\n\nd\n\ne"],
    ["bullets", "a<ul><li>b<br>c<ul><li>d</ul><li><li><p>e</ul>f", "a\n\n- b\n  c\n  - d\n- e\n\nf"],
    ["numbers", "<ol start=9><li>a<li>b<br>c<li value=20>d</ol>", "9. a\n10. b\n    c\n20. d"],
    ["a countdown", "<ol reversed><li>a<li><ul><li>b</ul></ol>", "2. a\n1. - b"],
    ["quotations", "a<blockquote>b<p>c</blockquote><dl><dt>d<dd>e</dl>", "a\n\n  b\n\n  c\n\nd\n  e"],
    [
      "tables",
      "<table><caption>T<tr><th> a <th>b<tr><td><td><p>c</p><tr><td><p>d<td>e</table>",
      "T\na\tb\n\tc\nd\te",
    ],
    [
      "no hidden text",
      "<title>t</title>a<script>s</script><p hidden>h</p><template>t</template><!--c-->b",
      "ab",
    ],
    ["a cell below a rowspan", "<table><tr><td rowspan=2>a<td>b<tr><td>c<tr><td>d", "a\tb\n\tc\nd"],
    ["a rowspan in the middle", "<table><tr><td>a<td rowspan=2>b<td>c<tr><td>d<td>e", "a\tb\tc\nd\t\te"],
    ["both spans", "<table><tr><td colspan=2 rowspan=2>a<td>b<tr><td>c", "a\t\tb\n\t\tc"],
    [
      "a span to its group's end",
      "<table><tr><td rowspan=0>a<tr><td>b<tr><td>c<tbody><td>d",
      "a\n\tb\n\tc\nd",
    ],
    ["spans that mean nothing", "<table><tr><td rowspan=-1 colspan=0>a<td>b<tr><td>c", "a\tb\nc"],
    ["rows with more than cells", "<table><tr><script></script><td>a</td><form><td>b", "a\tb"],
    ["controls", "a<select><option>b<option selected>c</select><button>d</button>e", "a c d e"],
    ["no-break spaces", "a&nbsp;&nbsp;b &amp;", "a\u00a0\u00a0b &"],
  ])("gives %s", (_, html, text) => {
    expect(HTMLDocument.parse(html).toText()).toBe(text);
  });

  it("reads one element", () => {
    const doc = HTMLDocument.parse("<ol><li>a<li>b <i>c</i></ol><pre><b>d  e</b></pre><table><td>f<td>g");
    expect(["ol", "li + li", "b", "td + td"].map((selector) => doc.querySelector(selector).toText())).toEqual(
      ["1. a\n2. b c", "b c", "d  e", "g"],
    );
  });

  it("gives each block of another DTD a line", () => {
    const dtd = DTD.parse("<!ELEMENT list O O (title, li*)> <!ELEMENT (title | li) - O (#PCDATA)>");
    expect(HTMLDocument.parse("<title>a<li>b<li>c", { dtd }).toText()).toBe("a\nb\nc");
  });
});
