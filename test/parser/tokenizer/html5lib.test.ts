import { expect, it } from "vitest";
import { DTD } from "../../../src/dtd/dtd.js";
import { grammarOf } from "../../../src/parser/grammar/grammar.js";
import { HTMLTokenizer } from "../../../src/parser/tokenizer/html-tokenizer.js";
import { describeWithHtml5lib, html5libFiles } from "../../support/html5lib.js";

const unescapeDeep = (value) =>
  JSON.parse(JSON.stringify(value).replace(/\\\\u([0-9A-Fa-f]{4})/g, (_, hex) => `\\u${hex}`));

function rawTextFor(state, endName = null) {
  if (state === "PLAINTEXT state") return { endName: null, hasReferences: false, escapeName: null };
  if (state === "Data state" || state === "CDATA section state") return null;
  const escapeName = state === "Script data state" ? "script" : null;
  return { endName, hasReferences: state === "RCDATA state", escapeName };
}

function tokensOf(input, state, lastStartTag, chunkSize) {
  const tokens = [];
  const inCData = state === "CDATA section state";
  const sink = {
    takesPieces: true,
    takesCData: inCData,
    startTag(type, attributes, selfClosing) {
      tokens.push(["StartTag", type.name, Object.fromEntries(attributes), ...(selfClosing ? [true] : [])]);
      return null;
    },
    endTag: (type) => tokens.push(["EndTag", type.name]),
    comment: (text) => tokens.push(["Comment", text]),
    doctype: (token) =>
      tokens.push(["DOCTYPE", token.name, token.publicId, token.systemId, !token.forceQuirks]),
    text(text) {
      if (tokens.at(-1)?.[0] === "Character") tokens.at(-1)[1] += text;
      else tokens.push(["Character", text]);
    },
  };
  const raw = rawTextFor(state, lastStartTag);
  const tokenizer = new HTMLTokenizer(sink, grammarOf(DTD.get("html5")), null, Infinity, raw);
  const source = inCData ? `<![CDATA[${input}` : input;
  for (let at = 0; at < source.length; at += chunkSize) tokenizer.write(source.slice(at, at + chunkSize));
  tokenizer.end();
  return tokens;
}

describeWithHtml5lib("the html5lib tokenizer cases", () => {
  it.each([
    ["whole", 1e9],
    ["one character at a time", 1],
  ])("give their tokens when read %s", (_, chunkSize) => {
    const cases = html5libFiles("tokenizer", ".test").flatMap(({ bytes }) => JSON.parse(bytes).tests ?? []);
    expect(cases.length).toBeGreaterThan(6000);
    for (const test of cases) {
      const [input, output] = (test.doubleEscaped ? unescapeDeep : (pair) => pair)([test.input, test.output]);
      for (const state of test.initialStates ?? ["Data state"]) {
        const tokens = tokensOf(input, state, test.lastStartTag, chunkSize);
        expect(tokens, `${test.description} (${state})`).toEqual(output);
      }
    }
  });
});
