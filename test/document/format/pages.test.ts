import { parse, serialize } from "parse5";
import { SaxesParser } from "saxes";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { pages } from "../../support/pages.js";

// parse5 predates the rule that escapes these two in attributes.
const bare = (html) => html.replaceAll("&lt;", "<").replaceAll("&gt;", ">");

it.each(pages)("$name is written as HTML and as XML", ({ text }) => {
  const source = text();
  const doc = HTMLDocument.parse(source);

  const options = { scriptingEnabled: false };
  const expected = serialize(parse(source, options), options);
  expect(bare(doc.toHTML({ format: "normalized" })) === bare(expected), "as parse5 writes it").toBe(true);

  expect(() => new SaxesParser({ xmlns: true }).write(doc.toHTML({ format: "xml" })).close()).not.toThrow();
});

it.each(pages.filter((_, index) => index % 4 === 0))("$name is indented", ({ text }) => {
  const source = text();
  const doc = HTMLDocument.parse(source);
  const pretty = doc.toHTML({ format: "pretty" });
  const again = HTMLDocument.parse(pretty);
  expect(again.toHTML({ format: "pretty" }) === pretty, "pretty is stable").toBe(true);
  expect(pretty.includes("\n  <head"), "pretty is indented").toBe(true);
  expect(again.forms.map(({ entries }) => entries)).toEqual(doc.forms.map(({ entries }) => entries));
  expect(again.toText() === doc.toText(), "pretty has the same text").toBe(true);
});
