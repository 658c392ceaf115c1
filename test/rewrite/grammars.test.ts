import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { HTML, inPieces, rewrite } from "./support.js";

const XML = { dtd: "xml" };
const unwrap = (element) => element.removeAndKeepContent();
const rename = (name) => (element) => {
  element.tagName = name;
};
const on = (selector, element, options?) => new HTMLRewriter(options).on(selector, { element });

/** The output, which must be the same for an input that comes a character at a time. */
async function outputOf(rewriter, input) {
  const whole = rewriter.transform(input);
  expect(await inPieces(rewriter, input, [1])).toBe(whole);
  return whole;
}

async function expectRefusal(rewriter, input, message) {
  expect(() => rewriter.transform(input)).toThrow(message);
  await expect(inPieces(rewriter, input, [1])).rejects.toThrow(message);
}

describe("a template that is read as plain HTML", () => {
  const setRel = on("a", (link) => link.setAttribute("rel", "x"));

  it.each([
    ['<a href="<?php echo "x" ?>" <?php if($a->b) ?>>x</a>', /DTD "php"/],
    ["<p><a {% if a > 1 %}hidden{% endif %}>x</a>", /DTD "jinja"/],
  ])("refuses an attribute for the cut tag of %s", (input, message) => expectRefusal(setRel, input, message));

  it("edits a tag that both readings agree on", async () => {
    expect(await outputOf(setRel, '<a href="{{ url }}">x</a>')).toBe('<a href="{{ url }}" rel="x">x</a>');
  });
});

describe("content that loses its element", () => {
  it.each([
    ["<svg><text><![CDATA[><img src=x>]]></text></svg>", "svg", unwrap],
    ['<svg><style><a id="</style><img src=x>"/></style></svg>', "svg", rename("div")],
    ["<svg><foreignObject><style><img src=x></style></foreignObject></svg>", "foreignObject", unwrap],
    ["<div><style><img src=x></style></div>", "div", rename("svg")],
    ['<p><i title="</textarea><img src=x>"></i></p>', "p", rename("textarea")],
  ])("does not become markup in %s", (input, selector, edit) =>
    expectRefusal(on(selector, edit), input, /would be read otherwise/),
  );

  it.each([
    ["<svg><title>a</title></svg>", "svg", "<title>a</title>"],
    ["<svg><g><![CDATA[<]]></g></svg>", "g", "<svg><![CDATA[<]]></svg>"],
  ])("passes where it reads the same, as in %s", async (input, selector, output) => {
    expect(await outputOf(on(selector, unwrap), input)).toBe(output);
  });
});

describe("XML", () => {
  it.each([
    ['<r><b xmlns:c="v"><c:d/></b></r>', "b", unwrap, /xmlns:c="v"/],
    ['<r><b xmlns="v"><c/></b></r>', "b", unwrap, /another namespace/],
    ['<r xmlns:a="u"><b a:c="1"/></r>', "r", (root) => root.removeAttribute("xmlns:a"), /not declared/],
    ["<r/>", "r", (root) => root.setAttribute("xmlns:q", ""), /cannot be empty/],
    ["<r/>", "r", (root) => root.setAttribute("xmlns:xml", "urn:x"), /reserved/],
    ['<r xmlns:p="u"/>', "r", (root) => root.setAttribute("p:a:b", ""), /not a prefix and a name/],
    ["<r/>", "r", (root) => root.append("<p:a/>", HTML), /not declared/],
    ["<r/>", "r", (root) => root.append("<a>", HTML), /<a> has no end tag/],
    ["<r/>", "r", (root) => root.append("a & b", HTML), /not be well-formed/],
    ["<r/>", "r", (root) => root.append("&e;", HTML), /&e; needs the DOCTYPE/],
    ["<r/>", "r", (root) => root.after("<r/>", HTML), /only one root/],
    ["<r/>", "r", (root) => root.after("\r"), /outside the root/],
    ["<r><b></b></r>", "b", (it) => it.onEndTag((tag) => tag.remove()), /<b> has no end tag/],
    ["<r><b/></r>", "b", (it) => it.before('<w xmlns="u">', HTML).after("</w>", HTML), /another namespace/],
    ["<r><b/><b/></r>", "r", unwrap, /only one root/],
    ["<r>x<b/></r>", "r", unwrap, /outside the root/],
    ["<r></r>", "r", (root) => root.onEndTag((tag) => tag.after("x")), /outside the root/],
  ])("refuses to spoil %s", (input, selector, edit, message) =>
    expectRefusal(on(selector, edit, XML), input, message),
  );

  it.each([
    ["<r/>", { end: (end) => end.append("x") }, /outside the root/],
    ["<!--c--><r/>", { comments: (comment) => comment.replace("x") }, /outside the root/],
    ['<!DOCTYPE r [<!ENTITY e "x">]><r>a&e;</r>', { doctype: (it) => it.remove() }, /&e; needs the DOCTYPE/],
    ['<!DOCTYPE r [<!ATTLIST r a CDATA "1">]><r/>', { doctype: (it) => it.remove() }, /defaults/],
    ['<!DOCTYPE r [<!ENTITY e "x<b/>">]><r>&e;</r>', { text: (chunk) => chunk.remove() }, /in an entity/],
    ['<!DOCTYPE r [<!ENTITY e "<b>x</b>">]><r>&e;</r>', { text: (chunk) => chunk.remove() }, /in an entity/],
  ])("refuses a document's handler that would spoil %s", (input, handlers, message) =>
    expectRefusal(new HTMLRewriter(XML).onDocument(handlers), input, message),
  );

  it.each([
    ['<r xmlns:a="u">\n<b>x</b></r>', "r", unwrap, "\n<b>x</b>"],
    ['<r xmlns="u"><b/></r>', "r", (root) => root.setAttribute("xmlns", "v"), '<r xmlns="v"><b/></r>'],
    ["<r><b/></r>", "r", (root) => root.before("<w>", HTML).after("</w>", HTML), "<w><r><b/></r></w>"],
    ["<r><p>a<b/>c</p></r>", "b", (it) => it.replace("</p><p>", HTML), "<r><p>a</p><p>c</p></r>"],
    [
      "<r/>",
      "r",
      (root) => root.before('<?xml version="1.0"?><!DOCTYPE r>', HTML),
      '<?xml version="1.0"?><!DOCTYPE r><r/>',
    ],
    ['<a:b:c xmlns:q=""/>x<d/>', "*", (it) => it.setAttribute("e", ""), '<a:b:c xmlns:q="" e=""/>x<d e=""/>'],
    ["<r><b><c></b>", "b", (it) => it.before("<a/>", HTML), "<r><a/><b><c></b>"],
    ["<r><b/></r>", "b", (it) => it.onEndTag((tag) => tag.before("t")), "<r><b>t</b></r>"],
    ["<r><b/></r>", "b", (it) => it.onEndTag((tag) => tag.after("t")), "<r><b/>t</r>"],
  ])("edits %s", async (input, selector, edit, output) => {
    expect(await outputOf(on(selector, edit, XML), input)).toBe(output);
  });

  it.each(["x|a", "a", "x|*", "*|*[x|k]", "x|a + *", "|a"])(
    "matches %s by namespace, as a document does",
    (selector) => {
      const input =
        '<r id="0" xmlns:p="u"><p:a id="1"/><a id="2" p:k=""/><a id="3" xmlns="u"/><p:a id="4" p:k="" xmlns:p="v"/></r>';
      const namespaces = { x: "u", "": "v" };
      const found = [];
      rewrite(input, selector, (element) => found.push(element.getAttribute("id")), { ...XML, namespaces });
      const expected = HTMLDocument.parse(input, XML).querySelectorAll(selector, { namespaces });
      expect(found).toEqual(expected.map((element) => element.getAttribute("id")));
      expect(found).not.toEqual([]);
    },
  );

  it("drops a DOCTYPE although a section and a comment hold what looks like a reference", async () => {
    const root = "<r><![CDATA[&x;]]><!--&x;--></r>";
    const rewriter = new HTMLRewriter(XML).onDocument({ doctype: (it) => it.remove() });
    expect(await outputOf(rewriter, `<!DOCTYPE r SYSTEM "r.dtd">${root}`)).toBe(root);
  });

  it("writes HTML's entities by number in XHTML that has no DTD", () => {
    expect(rewrite("<p/>", "p", (it) => it.append("&nbsp;", HTML), { dtd: "xhtml" })).toBe("<p>&#160;</p>");
  });

  it("shows a text handler the text of an entity that holds markup", async () => {
    const input = '<!DOCTYPE r [<!ENTITY e "x<b>y</b>z">]><r>1&e;2</r>';
    let seen = "";
    const text = (chunk) => {
      seen += chunk.decodedText;
    };
    expect(await outputOf(new HTMLRewriter(XML).on("r", { text }), input)).toBe(input);
    expect(seen).toBe("1xyz2".repeat(2));
  });

  it("refuses namespaces that are no map of strings", () => {
    expect(() => new HTMLRewriter({ namespaces: new Map() })).toThrow(/namespaces/);
  });

  it("refuses a name that the encoding lacks, since a reference would be no name", () => {
    const input = Buffer.from('<?xml version="1.0" encoding="latin1"?><r/>');
    expect(() => rewrite(input, "r", (root) => root.append("<aΩ/>", HTML), XML)).toThrow(/U\+03A9/);
  });
});

describe("a template", () => {
  it.each([
    ["jinja", "<p></p><p></p>", "p", (it) => it.replace("{", HTML), /make code of it/],
    ["jinja", "<p></p>", "p", (it) => it.append("{% endcache %}", HTML), /cut a block/],
    [
      "jinja",
      "<ul><li>{% if a %}<li id=a>{% endif %}</ul>",
      "#a",
      (it) => it.before("x"),
      /depends on the branch/,
    ],
    ["jinja", "<div id=a>{% cache %}<div>{% endcache %}</div></div>", "#a", unwrap, /depends on the branch/],
    ["jinja", "{% raw %}<p></p>{% endraw %}", "p", (it) => it.append("{{ a }}", HTML), /verbatim/],
    ["vue", '<a v-if="a"></a><a v-else-if="b"></a><b v-else></b>', "a", (it) => it.remove(), /right after/],
  ])("under %s refuses an edit of %s", (dtd, input, selector, edit, message) =>
    expectRefusal(on(selector, edit, { dtd }), input, message),
  );
});

it.each([
  ["a\r<b></b>\nc", "a\r&#10;c"],
  [`&#${"0".repeat(60)}65<b></b>6`, `&#${"0".repeat(60)}65&#54;`],
])("keeps apart the texts around an element that goes from %j", async (input, output) => {
  expect(await outputOf(on("b", unwrap), input)).toBe(output);
});

it("lets a handler look at the end of a script whose slash a browser ignores", async () => {
  const input = "<script src=a /><script></script>";
  expect(
    await outputOf(
      on("script", (it) => it.onEndTag(() => {})),
      input,
    ),
  ).toBe(input);
  await expectRefusal(
    on("script", (it) => it.onEndTag((tag) => tag.after("x"))),
    input,
    /ignores the slash/,
  );
});

it("keeps white space out of the last child of an element that loses its tags", async () => {
  expect(await outputOf(on("ul", unwrap), "<div><ul><li>a</ul> </div>")).toBe("<div><li>a</li> </div>");
});

it("writes no end tag after an </html> that it has sent ahead", async () => {
  expect(await outputOf(new HTMLRewriter(), "<p></html></>")).toBe("<p></html></>");
});

describe("OFX", () => {
  const OFX = { dtd: "ofx" };
  const statement = (name) =>
    `OFXHEADER:100\r\n\r\n<OFX><STMTTRN>\r\n  <NAME>${name}\r\n  <MEMO>m\r\n</STMTTRN></OFX>`;

  it.each([
    [(field) => field.append("z"), "Az"],
    [(field) => field.setInnerContent("x<&"), "x&lt;&amp;"],
  ])("keeps the line end after a field out of its value", async (edit, value) => {
    expect(await outputOf(on("NAME", edit, OFX), statement("A"))).toBe(statement(value));
  });

  it("gives a text handler the value alone", async () => {
    const text = (chunk) => chunk.lastInTextNode || chunk.replace(`[${chunk.decodedText}]`);
    expect(await outputOf(new HTMLRewriter(OFX).on("NAME", { text }), statement("A"))).toBe(statement("[A]"));
  });

  it.each([
    ["<OFX><NAME>A\n</NAME></OFX>", "z", /line end/],
    ['<?xml version="1.0"?><OFX><NAME>A</NAME></OFX>', "\u0001", /XML cannot hold/],
  ])("refuses to spoil %j", (input, text, message) =>
    expectRefusal(
      on("NAME", (field) => field.append(text), OFX),
      input,
      message,
    ),
  );
});

describe("SGML's short forms", () => {
  const SGML = { dtdFromDoctype: true };
  const DOCTYPE = `<!DOCTYPE d [<!ELEMENT d - - (p+)><!ELEMENT p - O (#PCDATA|q|s)*><!ELEMENT (q|s) - - (#PCDATA|s)*>
    <!ENTITY s STARTTAG "q"><!SHORTREF m "_" s><!USEMAP m p>]>`;

  it.each([
    ["<p>a", "p", (it) => it.append("x_y/z"), "<p>ax&#95;y/z"],
    ["<p><q/b/c", "q", (it) => it.append("x/y"), "<p><q/bx&#47;y/c"],
    ["<p><q/b/c", "q", rename("s"), "<p><s/b/c"],
    ["<p><q<s>b</s></q>", "q", (it) => it.prepend("x"), "<p><q>x<s>b</s></q>"],
    ["<p><q<s>b</s></q>", "s", unwrap, "<p><q>b</q>"],
    ["<p><q<s>b</s></q>", "s", (it) => it.append("x"), "<p><q<s>bx</s></q>"],
  ])("keeps text and tags apart in %s", async (body, selector, edit, output) => {
    const whole = (content) => `${DOCTYPE}<d>${content}</d>`;
    expect(await outputOf(on(selector, edit, SGML), whole(body))).toBe(whole(output));
  });
});

it("calls the methods that an object had when it was given, whatever it stores later", () => {
  class Collector {
    element(element) {
      this.text = "";
      this.element = element.tagName;
      element.append(this.element);
    }
  }
  expect(rewrite("<p>a</p><p>b</p>", "p", new Collector())).toBe("<p>ap</p><p>bp</p>");
});
