import fc from "fast-check";
import { expect, it } from "vitest";
import { TextParser } from "../../../src/parser/driver/text-parser.js";
import { callsOf } from "../../support/calls.js";
import { runs } from "../../support/runs.js";
import { contexts, soup } from "../../support/soup.js";

const PIECES = [
  ..."<>/!-&#;=\"' \r\n\0x0?[]😀",
  ...[
    "<!--",
    "-->",
    "<script>",
    "</script>",
    "<p",
    "</",
    "&amp",
    "&#x",
    "<svg>",
    "<![CDATA[",
    "]]>",
    "<!doctype",
  ],
  ...["<table>", "<pre>", "<textarea>", "<plaintext>", "<frameset>", "</body>", "</html>", "<b>", "<select>"],
];
const inputs = fc.oneof(
  soup(["select"]),
  fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 40, size: "max" }),
  fc.string({ unit: "binary" }),
);
const options = fc.oneof(
  fc.constant({}),
  fc.constant({ fragment: true }),
  fc.record({ context: contexts, scripting: fc.boolean() }),
);

function cut(text, places) {
  const offsets = [0, ...places.map((place) => place % (text.length + 1)).sort((a, b) => a - b), text.length];
  return offsets.slice(1).map((end, index) => text.slice(offsets[index], end));
}

it("parses any string into well-nested callbacks in source order", () => {
  const property = fc.property(inputs, options, (input, settings) => {
    const open = [];
    let offset = 0;
    for (const call of callsOf(input, settings)) {
      if (call.type === "start") open.push(call.serial);
      if (call.type === "end") expect(call.serial).toBe(open.pop());
      if (call.start === undefined) continue;
      if (call.start < offset || call.end < call.start || call.end > input.length) {
        expect.fail(`${JSON.stringify(call)} is out of order after offset ${offset}`);
      }
      if (call.implied === false) expect(input[call.start] + input[call.end - 1]).toBe("<>");
      offset = call.end;
    }
    expect(open).toEqual([]);
  });
  fc.assert(property, runs(2000));
});

it("gives the same callbacks and errors however the input is cut", () => {
  const property = fc.property(inputs, options, fc.array(fc.nat()), (input, settings, places) => {
    const whole = JSON.stringify(callsOf(input, settings));
    expect(JSON.stringify(callsOf(cut(input, places), settings))).toBe(whole);
    expect(JSON.stringify(callsOf(input.split(""), settings))).toBe(whole);
  });
  fc.assert(property, runs(1500));
});

it("gives a long text in pieces that add up to it, wherever they are cut", () => {
  const unit = fc.constantFrom("&amp;", "&notin;", "&#x1F600;", "\r\n", "😀", "</>", "< ", "a", "&not");
  const property = fc.property(
    fc.string({ unit, minLength: 1 }),
    fc.integer({ min: 999, max: 9999 }),
    (pattern, size) => {
      const input = `<p>x${pattern.repeat(Math.ceil(150_000 / pattern.length))}${"y".repeat(70_000)}`;
      const textsOf = (chunkSize) => {
        const texts = [];
        const parser = new TextParser({ handleText: (text) => texts.push(text) }, {});
        for (let at = 0; at < input.length; at += chunkSize) parser.write(input.slice(at, at + chunkSize));
        parser.end();
        return texts;
      };
      const pieces = textsOf(size);
      expect(pieces.length).toBeGreaterThan(1);
      expect(pieces.every((piece) => piece.isWellFormed())).toBe(true);
      expect(pieces.join("") === textsOf(input.length).join("")).toBe(true);
    },
  );
  fc.assert(property, runs(25));
});
