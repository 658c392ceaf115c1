import fc from "fast-check";
import { expect, it } from "vitest";
import { DocumentParser } from "../../src/parser/index.js";
import { cutEvery } from "../support/bytes.js";
import { runs } from "../support/runs.js";

const words = [" ", "\r\n", "&#32;", "a", "é", "<!---->", "</body>", "<br>", "<img>"];
const tags = ["b", "p", "pre", "script", "title", "table", "td", "template"];
const soup = fc
  .array(fc.constantFrom(...words, ...words, ...tags.flatMap((name) => [`<${name}>`, `</${name}>`])), {
    maxLength: 25,
  })
  .map((parts) => parts.join(""));

/** The tags and texts, with the pieces of each text joined. */
function calls(chunks, whitespace) {
  const list = [];
  const parser = new DocumentParser(
    {
      handleStartTag: (tag) => list.push({ tag: tag.name }),
      handleEndTag: (tag) => list.push({ tag: `/${tag.name}` }),
      handleText(text, position) {
        if (list.at(-1)?.text === undefined) list.push({ text, position });
        else list.at(-1).text += text;
      },
    },
    { whitespace },
  );
  for (const chunk of chunks) parser.write(chunk);
  parser.end();
  return list;
}

it("collapses the same however the input is cut", () => {
  fc.assert(
    fc.property(soup, fc.integer({ min: 1, max: 9 }), (input, size) => {
      expect(calls(cutEvery(input, size), "collapse")).toEqual(calls([input], "collapse"));
    }),
    runs(500),
  );
});

it("changes nothing but white space", () => {
  const solid = (list) => list.map((call) => call.tag ?? call.text.replace(/\s/g, "")).join("");
  fc.assert(
    fc.property(soup, (input) => {
      expect(solid(calls([input], "collapse"))).toBe(solid(calls([input], "preserve")));
    }),
    runs(500),
  );
});
