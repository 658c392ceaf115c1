import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { expectAtEachDoor } from "../support/doors.js";
import { scratchFolder } from "../support/scratch.js";

const GUESS = /ignores the slash/;
const PARTIAL = '<div><partial name="m" /><form>keep</form></div>';

describe.each(["html5", "jinja", "php"])("under %s, a tag with a slash that a browser ignores", (dtd) => {
  const options = () => ({ dtd, folder: scratchFolder() });

  it.each([
    [PARTIAL, ["remove", "partial"]],
    [PARTIAL, ["text", "partial", "x"]],
    [PARTIAL, ["append", "partial", "<hr>"]],
    [PARTIAL, ["prepend", "partial", "<hr>"]],
    [PARTIAL, ["after", "partial", "<hr>"]],
    [PARTIAL, ["rename", "partial", "x-partial"]],
    [PARTIAL, ["append", "div", "<hr>"]],
    ["<div><span/></div>", ["append", "span", "x"]],
    ['<script src="a" /><p>keep</p><script>b</script>', ["remove", "script"]],
    ["<script src=a /><p>keep</p>", ["text", "script", "x"]],
    ["<script src=a /><p>keep</p><script>b</script>", ["text", "script", ""]],
    ["<textarea/><p>keep</p>", ["text", "textarea", "x"]],
    ["<title/><p>keep</p>", ["text", "title", "x"]],
    ["<div id=a><div id=b />x</div><p>keep</p>", ["remove", "#b"]],
    ["<div id=a><div id=b /></div><p>keep</p>", ["remove", "#b"]],
    ["<div id=a><div id=b />x</div><p>keep</p>", ["remove", "#a"]],
    ["<div><div id=a><div id=b />x</div>y</div><p>keep</p>", ["remove", "#a"]],
    ["<ul><li id=a><section/>x<li>keep</ul>", ["remove", "#a"]],
    ["<p><a name=x /></p><p>keep</p>", ["remove", "a"]],
  ])("in %s, stops %j", (source, edit) => expectAtEachDoor(source, options(), edit, GUESS));

  it.each([
    [PARTIAL, ["attribute", "partial", "name", "n"], PARTIAL.replace('"m"', '"n"')],
    [PARTIAL, ["before", "partial", "<hr>"], PARTIAL.replace("<partial", "<hr><partial")],
    [PARTIAL, ["unwrap", "partial"], "<div><form>keep</form></div>"],
    [PARTIAL, ["text", "form", "x"], PARTIAL.replace("keep", "x")],
    [`${PARTIAL}<p>`, ["remove", "div"], "<p>"],
    ["<div>a<span/></div>", ["remove", "span"], "<div>a</div>"],
    ["<div><span/>a</span>b</div>", ["remove", "span"], "<div>b</div>"],
    ["<div><div id=b />a</div>b</div>", ["remove", "#b"], "<div>b</div>"],
    ["<p><a href=/a/>x</p>", ["text", "a", "z"], "<p><a href=/a/>z</p>"],
    [
      '<p><a id="x" />a</p><p>b</p>',
      ["attribute", "p:first-child a", "id", "y"],
      '<p><a id="y" />a</p><p>b</p>',
    ],
  ])("in %s, allows %j", (source, edit, result) => expectAtEachDoor(source, options(), edit, result));
});

it.each([
  ["moved", (doc, it) => doc.moveElement(it, doc.body)],
  ["wrapped", (doc, it) => doc.wrapElement(it, "section")],
  ["copied", (doc, it) => doc.cloneElement(it)],
  ["replaced", (doc, it) => doc.setOuterHTML(it, "<hr>")],
])("an element whose end is a guess is not %s", (_, edit) => {
  const doc = HTMLDocument.parse(PARTIAL);
  expect(() => edit(doc, doc.querySelector("partial"))).toThrow(GUESS);
});

it.each([
  ["set", (doc, text) => doc.setText(text, "x")],
  ["removed", (doc, text) => doc.removeElement(text)],
  ["replaced", (doc, text) => doc.setOuterHTML(text, "x")],
  ["typed over", (doc) => doc.replace(doc.getText().indexOf("keep"), 4, "x")],
])("the markup that such a tag has swallowed as text is not %s", (_, edit) => {
  const doc = HTMLDocument.parse("<xmp/><p>keep</p>");
  expect(() => edit(doc, doc.querySelector("xmp").firstChild)).toThrow(GUESS);
});

it("a copy of what holds such a tag gets no end tag for it", () => {
  const doc = HTMLDocument.parse(PARTIAL);
  doc.cloneElement(doc.querySelector("div"));
  expect(doc.toHTML()).toBe(PARTIAL + PARTIAL);
});

it.each(["<textarea/><p>keep</p>", "<script src=a /><p>keep</p><script>b</script>"])(
  "a text handler cannot remove the markup that is swallowed in %s",
  (source) => {
    const rewriter = new HTMLRewriter().on("textarea, script", { text: (chunk) => void chunk.remove() });
    expect(() => rewriter.transform(source)).toThrow(GUESS);
  },
);
