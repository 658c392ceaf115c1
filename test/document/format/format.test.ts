import { describe, expect, it } from "vitest";
import { DTD, HTMLDocument } from "../../../src/index.js";

const fragment = (format, html, options) => HTMLDocument.parseFragment(html, options).toHTML({ format });
const whole = (format, html, options) => HTMLDocument.parse(html, options).toHTML({ format });
const lines = (...texts) => `${texts.join("\n")}\n`;

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const MEMO = `<!ELEMENT memo O O (to+, sep?, text)> <!ELEMENT to - O (#PCDATA)> <!ELEMENT sep - O EMPTY>
  <!ELEMENT text - O (#PCDATA | em)*> <!ELEMENT em - - (#PCDATA)> <!ATTLIST to kind (main | copy) #IMPLIED>`;
const memo = (format) =>
  whole(format, "<TO copy>A & B<to>C<sep><?page 2><text>x  <em>y</></text>", { dtd: DTD.parse(MEMO) });

describe("the normalized format", () => {
  it("writes every tag, and quotes and escapes as a browser does", () => {
    expect(whole("normalized", "<!doctype HTML><P A='\"<' b>&copy;&nbsp;&gt;<BR/><svg><path/>")).toBe(
      '<!DOCTYPE html><html><head></head><body><p a="&quot;&lt;" b="">©&nbsp;&gt;<br><svg><path></path></svg></p></body></html>',
    );
  });

  it("leaves raw text as it is", () => {
    const html = "<script>a<b&&c</script><noscript><i>&amp;</i></noscript><textarea>&lt;</textarea>";
    for (const scripting of [false, true]) expect(fragment("normalized", html, { scripting })).toBe(html);
    expect(fragment("normalized", "a<b", { context: "script" })).toBe("a<b");
  });

  it("uses only the entities that an SGML DTD declares", () => {
    expect(memo("normalized")).toBe(
      '<memo><to kind="copy">A &#38; B</to><to>C</to><sep><?page 2><text>x  <em>y</em></text></memo>',
    );
  });

  it("writes references for what the document's encoding lacks", () => {
    const doc = HTMLDocument.parse(Buffer.from("<p title=&alpha;>\xe9&#x1F600;", "latin1"));
    expect(Buffer.from(doc.toBytes({ format: "normalized" })).toString("latin1")).toContain(
      '<p title="&#945;">\xe9&#128512;</p>',
    );
  });
});

describe.each(["normalized", "pretty"])("a whole document, written %s,", (format) => {
  it.each([
    '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">',
    '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN" "x.dtd">',
    "<!DOCTYPE html nonsense>",
  ])("keeps the rendering mode of %s", (doctype) => {
    expect(whole(format, `${doctype}<p>a`).startsWith(doctype)).toBe(true);
  });

  it.each(["pre", "textarea", "listing"])("keeps the blank first line of a %s", (name) => {
    expect(whole(format, `<${name}>\n\na</${name}>`)).toContain(`<${name}>\n\na</${name}>`);
  });

  it("keeps a form's controls", () => {
    const { forms } = HTMLDocument.parse(
      whole(format, "<table><form><tr><td><input name=a value=1></table>"),
    );
    expect(forms[0].entries).toEqual([["a", "1"]]);
  });

  it("leaves in a noscript what only a browser without scripts takes out of it", () => {
    const markup = whole(format, "<head><noscript><img src=x></noscript><TITLE>t</TITLE></head><P>a");
    expect(markup).toMatch(/<noscript><img src=x><\/noscript>\s*<title>t<\/title>\s*<\/head>/);
  });

  it("writes no end tag for a tag that its author closed with a slash", () => {
    const markup = whole(format, '<DIV><partial name="m" /><form>keep</form></DIV><P>a');
    expect(markup).toContain('<div><partial name="m"/><form>keep</form></div>');
    expect(markup).toContain("<p>a</p>");
    expect(fragment(format, "<partial/><p>a</p>")).toBe("<partial/><p>a</p>");
    expect(whole(format, "<template><x-a/><P>b</template>")).toContain("<x-a/><p>b</p></template>");
  });

  it.each([
    "<noscript>x</noscript>y",
    "<noscript><pre>x</noscript>",
    "<noscript>x\0</noscript>",
    "<template><noscript></template><noscript>",
    "<table><noscript></table></noscript>",
    "</html><!--c--><frameset/>",
    "<math><mi><table><mglyph/>",
    "</body><!--c--><template/>",
    "<table><form></table><button/>",
    "<table><form/><input type=hidden>",
    "<link rel=stylesheet href=a.css><summary><form></summary><input>",
  ])("keeps the text of %j, and changes nothing on a second pass", (source) => {
    const once = whole(format, source);
    expect(whole(format, once)).toBe(once);
    expect(HTMLDocument.parse(once).toText()).toBe(HTMLDocument.parse(source).toText());
  });

  it.each([
    "<div><div/>a</div><p>b",
    "<script src=a /><p>b<script></script>",
    "<script src=a /><p>b",
    "<template/><p>b",
    "<form><partial/>a",
    "<form><div></form><form>a",
  ])("is given back if it is %s", (html) => expect(whole(format, html)).toBe(html));

  it.each([
    ["xml", "<a>x &amp; <![CDATA[<b>\n  &]]]]><![CDATA[>]]></a>"],
    ["xml", "<a><![CDATA[\n]]><b/></a>"],
    ["xhtml", "<script>//<![CDATA[\na < b\n//]]></script>"],
    ["xhtml", "<p>a <![CDATA[<b>  c]]></p>"],
    ["html5", "<svg><style><![CDATA[a>b{}]]></style></svg>"],
  ])("keeps CDATA under %s in %j", (dtd, markup) => {
    expect(
      fragment(format, markup, { dtd })
        .replace(/\n *(?=<\/?s[tv])/g, "")
        .trim(),
    ).toBe(markup);
  });

  it("escapes CDATA whose characters the encoding lacks", () => {
    const doc = HTMLDocument.parse("<a><![CDATA[<α]]></a>", { dtd: "xml" });
    expect(Buffer.from(doc.toBytes({ format, encoding: "windows-1252" })).toString()).toContain(
      "<a>&lt;&#945;</a>",
    );
  });
});

describe("the pretty format, beside CSS that it has not read,", () => {
  const LINK = "<link rel=stylesheet href=a.css>";

  it.each([
    LINK,
    "<style>@import 'a.css';</style>",
    "<link rel=preload as=style href=a.css>",
    "<style>@scope (body) { p { white-space: pre } }</style>",
  ])("keeps the white space of running text: %s", (head) => {
    const text = "<p> a\n     <b>b  c</b>\n</p>";
    expect(whole("pretty", `${head}<div>${text}<hr></div>`)).toContain(`<div>\n      ${text}\n      <hr>\n`);
  });

  it.each(["<div>  <b>a</b>\n<i>b</i> </div>", "<div>\n\n</div>", "<div>a\n<p>b</p>  c</div>"])(
    "leaves %j alone",
    (html) => expect(whole("pretty", LINK + html)).toContain(`<body>\n    ${html}\n  </body>`),
  );

  it("still indents the blocks that stand among inline elements", () => {
    expect(whole("pretty", `${LINK}<a>a</a>  <ul><li>b</ul>`)).toContain(
      "<body><a>a</a>  <ul>\n      <li>b</li>\n    </ul></body>",
    );
  });
});

describe("the pretty format of plain XML", () => {
  const SEGMENT = '<source><pc id="1">Save</pc></source>';

  it.each([SEGMENT, "<seg> <ph/></seg>"])("leaves %s on its line in an indented file", (content) => {
    expect(whole("pretty", `<file>\n<unit>\n\t${content}\n</unit>\n</file>`, { dtd: "xml" })).toBe(
      lines("<file>", "  <unit>", `    ${content}`, "  </unit>", "</file>"),
    );
  });

  it("knows XLIFF's segments in a file on one line", () => {
    const start = '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0">';
    expect(whole("pretty", `${start}${SEGMENT}</xliff>`, { dtd: "xml" })).toBe(
      lines(start, `  ${SEGMENT}`, "</xliff>"),
    );
  });
});

describe("the pretty format", () => {
  it.each([
    [
      "stands where the model has no place for it",
      "<box><p>a</p><tt>b</tt></box>",
      "<box><p>a</p><tt>b</tt></box>",
    ],
    [
      "is excluded further out",
      "<bare><box><key>b</key></box></bare>",
      "<bare>\n    <box><key>b</key></box>\n  </bare>",
    ],
    ["is included, so that it fits", "<box><mark>b</mark></box>", "<box>\n    <mark>b</mark>\n  </box>"],
  ])("adds no text beside an inline element that %s", (_, content, expected) => {
    const dtd = DTD.parse(`<?tagwright block doc bare box p>
      <!ELEMENT doc - - (box|bare) +(mark)> <!ELEMENT bare - - (box) -(key)> <!ELEMENT box - - (key?, p*)>
      <!ELEMENT p - - (#PCDATA|tt|key)*> <!ELEMENT (tt|key|mark) - - (#PCDATA)>`);
    expect(whole("pretty", `<doc>${content}</doc>`, { dtd })).toBe(`<doc>\n  ${expected}\n</doc>\n`);
  });

  it("puts blocks on their own lines", () => {
    expect(whole("pretty", "<!doctype html><title>T</title><!--c--><ul><li> a  <b>b</b><li>c<p>d</ul>")).toBe(
      lines(
        "<!DOCTYPE html>",
        "<html>",
        "  <head>",
        "    <title>T</title>",
        "    <!--c-->",
        "  </head>",
        "  <body>",
        "    <ul>",
        "      <li>a <b>b</b></li>",
        "      <li>",
        "        c",
        "        <p>d</p>",
        "      </li>",
        "    </ul>",
        "  </body>",
        "</html>",
      ),
    );
  });

  it("keeps the author's line ends in running text", () => {
    expect(fragment("pretty", "<p>a\n\n      b</p>")).toBe(lines("<p>", "  a", "  b", "</p>"));
  });

  it("keeps a file's kind of line end", () => {
    expect(fragment("pretty", "<ul>\r\n<li><pre>\r\n\r\na</pre></ul>")).toBe(
      lines("<ul>", "  <li>", "    <pre>", "", "a</pre>", "  </li>", "</ul>").replaceAll("\n", "\r\n"),
    );
  });

  it("spreads options and drawings", () => {
    expect(fragment("pretty", "a<select><option>b</select><svg><g><text> c</text></g></svg>")).toBe(
      lines(
        "a<select>",
        "  <option>b</option>",
        "</select><svg>",
        "  <g>",
        "    <text> c</text>",
        "  </g>",
        "</svg>",
      ),
    );
  });

  it.each([
    "<b>a</b><i>b</i><!--c--><script> d\n</script>e",
    "<pre>\n\n a <div> b </div>&#13;</pre>",
    "<textarea>\n\n a</textarea>",
    '<div style="white-space: pre-wrap"> a <p>b</p></div>',
    'a<div hidden="">b</div><div style="float: left">c</div>d',
    '<div style="display: inline">a </div><div style="display: inline-block">b</div>',
  ])("leaves %j alone", (html) => {
    expect(fragment("pretty", html)).toBe(lines(html));
  });

  it("heeds the page's style sheet", () => {
    const style = "<style>@media print { .nav li { display: inline } } p::after { content: '!' }</style>";
    expect(fragment("pretty", `${style}<ul class=nav><li>a<li>b</ul><p>c </p>`)).toBe(
      lines(style, '<ul class="nav"><li>a</li><li>b</li></ul>', "<p>c </p>"),
    );
  });

  it("keeps a doctype's identifiers, which decide the rendering mode", () => {
    const doctype = '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 3.2 Final//EN">';
    expect(whole("pretty", doctype).split("\n")[0]).toBe(doctype);
  });

  it("gives back a page whose tree only broken nesting can express", () => {
    for (const html of ["<form><div></form><form>a", "<table><form><input>"])
      expect(whole("pretty", html)).toBe(html);
  });

  it("keeps with a form the controls that broken nesting puts outside it", () => {
    expect(fragment("pretty", "<div><form></div><p><input>a</form><input>")).toBe(
      lines("<div>", "  <form>", "</div>", "<p><input></form>a<input></p>"),
    );
  });

  it("writes nothing after the text of plaintext", () => {
    expect(whole("pretty", "<plaintext>a<b>")).toMatch(/<plaintext>a<b>$/);
  });

  it("puts no line end where SGML would ignore it", () => {
    const options = { dtd: "html401-strict", context: "p" };
    expect(fragment("pretty", "<i>\n\na\nb\n\n</i>", options)).toBe(lines("<i> a", "  b </i>"));
  });

  it("indents SGML only where no text can stand", () => {
    expect(memo("pretty")).toBe(
      lines(
        "<memo>",
        '  <to kind="copy">A &#38; B</to>',
        "  <to>C</to>",
        "  <sep>",
        "  <?page 2>",
        "  <text>x  <em>y</em></text>",
        "</memo>",
      ),
    );
  });
});

describe("the XML format", () => {
  it("closes empty elements and declares namespaces", () => {
    expect(fragment("xml", "<p hidden><br>&nbsp;<svg><a xlink:href=u /><desc><i></i></desc></svg>")).toBe(
      `<p ${XHTML} hidden=""><br/>\u00a0<svg xmlns="http://www.w3.org/2000/svg">` +
        `<a xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="u"/><desc><i ${XHTML}></i></desc></svg></p>`,
    );
  });

  it("keeps declared prefixes, and declares the others", () => {
    expect(fragment("xml", "<p xmlns:fb=urn:fb xmlns=no><fb:like></fb:like><o:p></o:p>")).toBe(
      `<p ${XHTML} xmlns:fb="urn:fb"><fb:like></fb:like><o:p xmlns:o="urn:x-prefix:o"></o:p></p>`,
    );
  });

  it("repairs what XML cannot say, and drops no attribute", () => {
    expect(fragment("xml", "<p @a=1 #a=2 3='\n'>\x01<!--a--b--->]]></p><script>a<b</script>")).toBe(
      `<p ${XHTML} _a="1" _a_1="2" _3="&#10;">\ufffd<!--a- -b- -->]]&gt;</p><script ${XHTML}>a&lt;b</script>`,
    );
  });

  it("keeps CDATA", () => {
    expect(whole("xml", "<a>&lt;<![CDATA[<]]></a>", { dtd: "xml" })).toBe("<a>&lt;<![CDATA[<]]></a>");
  });

  it("converts SGML", () => {
    expect(memo("xml")).toBe(
      '<memo><to kind="copy">A &amp; B</to><to>C</to><sep/><?page 2?><text>x  <em>y</em></text></memo>',
    );
  });
});

describe("every format", () => {
  it("writes 50,000 nested elements, in linear space", () => {
    const doc = HTMLDocument.parse("<blockquote>x".repeat(50_000));
    for (const text of [
      ...["normalized", "pretty", "xml"].map((format) => doc.toHTML({ format })),
      doc.toText(),
    ]) {
      expect(text.match(/x(?!h|m)/g).length).toBe(50_000);
      expect(text.length).toBeLessThan(50_000 * 400);
    }
  });

  it("writes one element, or the root of a fragment", () => {
    const doc = HTMLDocument.parseFragment("<ul><li>a</ul><pre><b> b\n</b></pre>");
    expect(doc.querySelector("ul").toHTML({ format: "pretty" })).toBe(lines("<ul>", "  <li>a</li>", "</ul>"));
    expect(doc.querySelector("b").toHTML({ format: "pretty" })).toBe("<b> b\n</b>");
    expect(doc.querySelector("li").toHTML({ format: "xml" })).toBe(`<li ${XHTML}>a</li>`);
    expect(doc.root.toHTML({ format: "normalized" })).toBe(doc.toHTML({ format: "normalized" }));
  });

  it("writes the content of an implied paragraph", () => {
    const paragraph = HTMLDocument.parse("<div>a <B>b</B><p>c").getParagraphElement(0);
    expect(paragraph.toHTML({ format: "normalized" })).toBe("a <b>b</b>");
    expect(paragraph.toHTML({ format: "pretty" })).toBe(lines("a <b>b</b>"));
    expect(paragraph.toText()).toBe("a b");
  });

  it("but XML keeps the header lines of an SGML document", () => {
    const dtd = DTD.parse("<!ELEMENT a - - (b)> <!ELEMENT b - O EMPTY>");
    const written = (format) => whole(format, "VERSION:1\n\n<a><b></a>", { dtd });
    expect(["normalized", "pretty", "xml"].map(written)).toEqual([
      "VERSION:1\n\n<a><b></a>",
      "VERSION:1\n\n<a>\n  <b>\n</a>\n",
      "<a><b/></a>",
    ]);
  });

  it("is named exactly", () => {
    expect(() => whole("Pretty", "")).toThrow(expect.objectContaining({ code: "invalid-argument" }));
  });
});

it("does not indent a page by moving words into a form that was left empty", () => {
  const input = "<table><div><form>x<table><input>";
  expect(HTMLDocument.parse(input).toHTML({ format: "pretty" })).toBe(input);
});
