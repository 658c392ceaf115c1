import { describe, expect, it } from "vitest";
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

// The work of a regular expression cannot be counted. At these sizes a quadratic one would take many minutes.
describe("long code is read, with the block that it opens", () => {
  const MILLION = 1_000_000;
  it.each([
    ["erb", '<% if a == "…" %>', "a", 10 * MILLION, "<% end %>"],
    ["erb", '<% if a == "…" %>', "\\a", 3 * MILLION, "<% end %>"],
    ["erb", "<%…if a %>", " ", MILLION, "<% end %>"],
    ["erb", "<% …if a %>", "# end\n", 200_000, "<% end %>"],
    ["jinja", "{%…block a %}", "\n", MILLION, "{% endblock %}"],
    ["ejs", "<% … { %>", "case ", 500_000, "<% } %>"],
    ["jsp", "<% … { %>", "case ", 500_000, "<% } %>"],
    ["handlebars", "{{#if a}}{{…}}", "{{{{a ", 300_000, "{{/if}}"],
  ])("under %s in %j, with %j", (dtd, opening, piece, count, closing) => {
    const source = `<p>${opening.replace("…", piece.repeat(count))}</p><i>${closing}</i><b></b>`;
    const doc = HTMLDocument.parse(source, { dtd });
    expect(() => doc.removeElement(doc.querySelector("p"))).toThrow(/branch/);
    expect(doc.querySelector("b").sourceRange.end).toBe(source.length);
  });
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
