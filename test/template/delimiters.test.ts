// Edits that could make a delimiter out of text, or join text to code. The real engines judge the results.

import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { renderers } from "./engines/renderers.js";
import { findAll, treeOfPage } from "./engines/trees.js";

const setFirst = (text) => (doc, p) => doc.setText(p.firstChild, text);
const setTitle = (value) => (doc, p) => doc.setAttribute(p, "title", value);

describe("text stays text", () => {
  it.each([
    ["jinja", "<p>x{% if a %}y{% endif %}</p>", setFirst("{"), "{y"],
    ["jinja", "<p>x{ y</p>", (doc) => doc.insertString(2, "%"), "x{% y"],
    ["jinja", "<p>x# } y</p>", (doc) => doc.remove(2, 1), "x#} y"],
    ["jinja", "<p>{<b>x</b>% y</p>", (doc, p) => doc.removeElement(p.querySelector("b")), "{% y"],
    ["jinja", '<p title="{% if a %}y{% endif %}"></p>', setTitle("{{% if a %}y{% endif %}"), "{y"],
    ["handlebars", "<p>x{{word}}</p>", setFirst("\\\\"), "\\\\w"],
    ["handlebars", "<p>x{{~word}}</p>", setFirst("{"), "{w"],
    ["handlebars", "<p>{{word}}x</p>", (doc, p) => doc.setText(p.lastChild, "}"), "w}"],
    ["handlebars", "<p title={{word}}></p>", setTitle("\\{{word}}}"), "\\w}"],
  ])("in the %s of %s", async (dtd, source, edit, shown) => {
    const doc = HTMLDocument.parse(source, { dtd });
    edit(doc, doc.querySelector("p"));
    const [{ pages, error }] = await renderers[dtd]([doc.toHTML()], [{ a: true, word: "w" }]);
    expect(error).toBeUndefined();
    const [{ node }] = findAll(treeOfPage(pages[0]), ({ name }) => name === "p");
    expect(node.attributes.title ?? node.children.join("")).toBe(shown);
  });
});

describe("an edit is refused", () => {
  it.each([
    ["jinja", "<script>x</script>", (doc, node) => doc.setText(node, "a {% b"), /read as template code/],
    ["ejs", "<script>x</script>", (doc, node) => doc.setText(node, "a %> b"), /read as template code/],
    ["jinja", "<p>x</p>", (doc, node) => doc.insertBeforeEnd(node, "a {{ b"), /does not close/],
    [
      "jinja",
      '<p title="t" {%- if a -%} hidden {%- endif %}></p>',
      (doc, node) => doc.removeAttribute(node, "title"),
      /swallows white space/,
    ],
    ["jinja", '<p title={% if a %}"x"{% endif %}></p>', setTitle('/{% if a %}"x"{% endif %}'), /branch/],
  ])("in the %s of %s", (dtd, source, edit, why) => {
    const doc = HTMLDocument.parse(source, { dtd });
    expect(() => edit(doc, doc.querySelector("p, script"))).toThrow(why);
    expect(doc.toHTML()).toBe(source);
  });
});
