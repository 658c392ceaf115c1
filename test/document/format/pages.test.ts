import { defaultTreeAdapter, parse, serializeOuter } from "parse5";
import { SaxesParser } from "saxes";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { pages } from "../../support/pages.js";

// parse5 predates the rule that escapes `<` and `>` in attributes, so it is given stand-ins for them there.
const [LESS, GREATER] = ["\u{10fffc}", "\u{10fffd}"];
const treeAdapter = {
  ...defaultTreeAdapter,
  getAttrList: ({ attrs }) =>
    attrs.map((each) => ({ ...each, value: each.value.replaceAll("<", LESS).replaceAll(">", GREATER) })),
};

function normalizedByParse5(source) {
  // A browser's decoder takes the byte-order mark off before its parser begins.
  const tree = parse(source.replace(/^\ufeff/, ""), { scriptingEnabled: false });
  const root = tree.childNodes.find(({ tagName }) => tagName === "html");
  const html = serializeOuter(root, { scriptingEnabled: false, treeAdapter });
  return html.replaceAll(LESS, "&lt;").replaceAll(GREATER, "&gt;");
}

it.each(pages.filter((_, index) => index % 3 === 0))("$name is written as HTML and as XML", ({ text }) => {
  const source = text();
  const doc = HTMLDocument.parse(source);

  expect(
    doc.querySelector("html").toHTML({ format: "normalized" }) === normalizedByParse5(source),
    "as parse5 writes it",
  ).toBe(true);

  expect(() => new SaxesParser({ xmlns: true }).write(doc.toHTML({ format: "xml" })).close()).not.toThrow();
});

it.each(pages.filter((_, index) => index % 10 === 0))("$name is indented", ({ text }) => {
  const source = text();
  const doc = HTMLDocument.parse(source);
  const pretty = doc.toHTML({ format: "pretty" });
  const again = HTMLDocument.parse(pretty);
  expect(again.toHTML({ format: "pretty" }) === pretty, "pretty is stable").toBe(true);
  expect(pretty.includes("\n  <head"), "pretty is indented").toBe(true);
  expect(again.forms.map(({ entries }) => entries)).toEqual(doc.forms.map(({ entries }) => entries));
  expect(again.toText() === doc.toText(), "pretty has the same text").toBe(true);
});
