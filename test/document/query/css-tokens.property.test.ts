import { tokenize as reference } from "@csstools/css-tokenizer";
import fc from "fast-check";
import { expect, it } from "vitest";
import { tokenize } from "../../../src/document/query/css-tokens.js";

const PIECES = [
  ..."\"'\\()#@-+.e1aé {};:/*%\n\r\x01<>😀",
  ...["url(", "URL( ", "\\41 ", "\\0", "/*", "*/", "<!--", "-->"],
];
const TYPES = { ident: "name", whitespace: "space", dimension: "number", percentage: "number" };
const HAS_VALUE = /^(?:name|string|url|function|at-keyword)$/;

const summary = ({ type, text, value }) => [type, text, HAS_VALUE.test(type) ? value : ""];

function asOurs([name, text, , , data]) {
  const kind = name.replace("-token", "");
  const type = /delim|colon|comma|CD/.test(kind) ? text : data?.type === "id" ? "id" : (TYPES[kind] ?? kind);
  return { type, text, value: data?.value };
}

it("cuts CSS into the tokens that @csstools/css-tokenizer finds", () => {
  const sheets = fc
    .array(fc.constantFrom(...PIECES), { maxLength: 10 })
    .map((pieces) => `${pieces.join("")}a`);
  fc.assert(
    fc.property(sheets, (css) => {
      expect(tokenize(css).map(summary)).toEqual(reference({ css }).slice(0, -1).map(asOurs).map(summary));
    }),
    { numRuns: 2000 },
  );
});
