import { describe, expect, it } from "vitest";
import { TextParser } from "../../../src/parser/driver/text-parser.js";
import { callsOf, outline } from "../../support/calls.js";
import { sketch, treeOf } from "../../support/tree.js";

const inBody = (input) => outline(input, { context: "body" });
const firstTag = (input, name) => {
  let found;
  const keep = (tag) => {
    if (tag.name === name) found ??= tag;
  };
  const parser = new TextParser({ handleStartTag: keep }, {});
  parser.write(input);
  parser.end();
  return found;
};

describe("implied tags", () => {
  it("surround a bare paragraph", () => {
    expect(outline("<p>blah")).toBe('[html] [head] [/head] [body] p "blah" [/p] [/body] [/html]');
  });

  it("complete a table", () => {
    expect(inBody("<table><tr><td>a<td>b<td>c</tr>")).toBe(
      'table [tbody] tr td "a" [/td] td "b" [/td] td "c" [/td] /tr [/tbody] [/table]',
    );
    expect(inBody("<table><td>x</td></tr></table>")).toBe(
      'table [tbody] [tr] td "x" /td /tr [/tbody] /table',
    );
  });

  it("have no width, and sit at the token that implied them or at the end", () => {
    const places = callsOf("<li>a<li>b", { fragment: true }).flatMap(({ name, start, end }) =>
      name ? `${start}-${end}` : [],
    );
    expect(places).toEqual(["0-4", "5-5", "5-9", "10-10"]);
  });

  it("end an empty element for a handler without handleSimpleTag", () => {
    const calls = [];
    const note = (prefix) => (tag) => calls.push(`${prefix}${tag.name} ${tag.implied}`);
    const parser = new TextParser({ handleStartTag: note(""), handleEndTag: note("/") }, { fragment: true });
    parser.write("<br>");
    parser.end();
    expect(calls).toEqual(["br false", "/br true"]);
  });

  it("are absent from a fully tagged page, whatever white space follows its end tags", () => {
    expect(outline("<html><head></head><body>x</body>\n<!--c--></html>\n")).toBe(
      'html head /head body "x" /body {into} "\\n" #comment /html {into} "\\n"',
    );
  });

  it("end the body once, after content that follows its end tag", () => {
    expect(outline("<body>x</body> <p>y")).toBe(
      '[html] [head] [/head] body "x" " " p "y" [/p] [/body] [/html]',
    );
  });
});

describe("formatting", () => {
  it("goes on in the next paragraph", () => {
    expect(inBody("<p>one <b>two <p>three")).toBe('p "one " b "two " [/b] [/p] p [b] "three" [/b] [/p]');
  });

  it("is reopened after an overlapping end tag", () => {
    expect(inBody("a<b>b<i>c</b>d</i>e")).toBe('"a" b "b" i "c" [/i] /b [i] "d" /i "e"');
  });

  it("does not nest a link in a link", () => {
    expect(inBody("<a href=1>x<a href=2>y</a>z</a>")).toBe('a "x" [/a] a "y" /a "z"');
  });

  it("lets go of a block, through moves that a handler may ignore", () => {
    expect(inBody("<b>1<p>2</b>3")).toBe('b "1" p "2" [/p] /b {relocate} [p] {enclose} [b] [/b] "3" [/p]');
    expect(sketch(treeOf("<b>1<p>2</b>3", { context: "body" }))).toBe('b("1") p(b("2") "3")');
  });
});

it("lets a frameset replace an implied body, whatever a template in the head held", () => {
  expect(sketch(treeOf("<template>x</template><p><frameset>"))).toBe('html(head(template("x")) frameset)');
});

describe("a fragment without a context", () => {
  it.each([
    ["<tr><td>x", 'tr(td("x"))'],
    ["<td>a<td>b", 'td("a") td("b")'],
    ["<tbody><tr>", "tbody(tr)"],
    ["<col><col>", "col col"],
    ["text<li>a<li>b", '"text" li("a") li("b")'],
    ["<title>t</title><p>x", 'title("t") p("x")'],
    ["</p>", "p"],
  ])("finds its own: %s", (input, tree) => {
    expect(sketch(treeOf(input, { fragment: true }))).toBe(tree);
  });
});

describe("tags", () => {
  it("have lower-case names, and attributes in source order, of which the first of a name counts", () => {
    const { attributes } = firstTag("<DIV Z=1 a='&lt;\r\n' z=2 hidden title=''>", "div");
    expect([...attributes]).toEqual([
      ["z", "1"],
      ["a", "<\n"],
      ["hidden", ""],
      ["title", ""],
    ]);
    expect([attributes.size, attributes.get("Z"), attributes.get("b"), attributes.has("hidden")]).toEqual([
      4,
      "1",
      null,
      true,
    ]);
    expect([attributes.hasValue("hidden"), attributes.hasValue("title")]).toEqual([false, true]);
  });

  it("keep the declared case and the prefixes in SVG", () => {
    const tag = firstTag("<svg><CLIPPATH CLIPPATHUNITS=a xlink:href=b>", "clipPath");
    expect(tag.namespace).toBe("http://www.w3.org/2000/svg");
    expect([...tag.attributes]).toEqual([
      ["clipPathUnits", "a"],
      ["xlink:href", "b"],
    ]);
    expect(tag.attributes.get("clipPathUnits")).toBe("a");
  });

  it("find each of thousands of attributes", () => {
    const names = Array.from({ length: 5000 }, (_, index) => `a${index}`);
    const { attributes } = firstTag(`<p ${names.map((name) => `${name}=${name}`).join(" ")}>`, "p");
    expect(names.map((name) => attributes.get(name))).toEqual(names);
  });

  it("of unknown and custom elements nest as in a browser", () => {
    expect(sketch(treeOf("<x-a><p>1</x-a>2<foo/>3", { fragment: true }))).toBe('x-a(p("12" foo("3")))');
  });
});

describe("the other callbacks", () => {
  it("give the page's title, and not that of a drawing or a template", () => {
    const calls = callsOf(
      "<template><title>no</title></template><svg><title>no</title></svg><title>A &amp; B</title><title>no</title>",
    );
    expect(calls.filter(({ type }) => type === "title")).toEqual([{ type: "title", text: "A & B" }]);
  });

  it.each([
    [["a\r", "\nb\r\nc\n"], "\r\n"],
    [["a\rb\rc\n"], "\r"],
    [["a"], "\n"],
  ])("end with the commonest line end and then flush: %j", (chunks, eol) => {
    expect(callsOf(chunks).slice(-2)).toEqual([{ type: "eol", eol }, { type: "flush" }]);
  });

  it.each([
    ["<!DOCTYPE html>", "no-quirks"],
    ['<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">', "quirks"],
    ['<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN" "loose.dtd">', "limited-quirks"],
    ['<!DOCTYPE html PUBLIC "-//IETF//DTD HTML 2.0//EN">', "quirks"],
  ])("give the rendering mode of %s", (input, mode) => {
    expect(callsOf(input)[0]).toMatchObject({ type: "doctype", name: "html", mode });
  });
});
