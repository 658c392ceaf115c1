import { describe, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { expectLinear } from "../support/work.js";

const ROW = '<tr><td>{% if a %}<a href="{{ u }}">{{ t }}</a>{% else %}-{% endif %}</td></tr>\n';

describe("reading a template is linear", () => {
  it.each([
    ["jinja", "{{ "],
    ["jinja", "{{ '}} "],
    ["jinja", "{% if a %}<div>{% else %}<div>"],
    ["jinja", "{% raw %}a{% endraw %}"],
    ["jinja", "<a b={{ c }} "],
    ["php", "<script><?= 1 ?>"],
    ["svelte", "{"],
    ["auto", "<pre {{ <!"],
  ])("under %s with %s again and again", (dtd, piece) =>
    expectLinear((size) => () => HTMLDocument.parse(piece.repeat(size), { dtd }), 200),
  );
});

describe("editing a template is linear, even inside a block", () => {
  it.each([
    ["setting attributes", (doc, link) => doc.setAttribute(link, "rel", "x")],
    ["appending", (doc, link) => doc.insertBeforeEnd(link, "<i>x</i>")],
    ["adding rows", (doc, link) => doc.insertBeforeEnd(link.closest("tbody"), "<tr></tr>")],
    ["removing", (doc, link) => doc.removeElement(link)],
  ])("%s", (_, edit) =>
    expectLinear((size) => {
      const doc = HTMLDocument.parse(`{% if b %}<table>${ROW.repeat(size)}</table>{% endif %}`, {
        dtd: "jinja",
      });
      return () => {
        for (const link of doc.querySelectorAll("a")) edit(doc, link);
      };
    }, 40),
  );
});
