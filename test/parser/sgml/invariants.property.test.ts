import fc from "fast-check";
import { expect, it } from "vitest";
import { DTD } from "../../../src/dtd/index.js";
import { events } from "../../../src/parser/index.js";
import { validate } from "../../../src/parser/validation/validate.js";
import { callsOf } from "../../support/calls.js";
import { runs } from "../../support/runs.js";
import { Tally } from "../../support/tally.js";

const ENTITIES = `<!ENTITY t "t"> <!ENTITY m "x<b>y</b>&t;"> <!ENTITY open "<p a='"> <!ENTITY loop "&loop;">
  <!ENTITY nl "\n"> <!ENTITY far SYSTEM "far"> <!ENTITY % off "IGNORE">`;
const sgml = DTD.parse(`${ENTITIES} <!ENTITY pi PI "pi">
  <!ELEMENT doc O O (head, (p|list|code)+) +(i)> <!ELEMENT head O O (title)> <!ELEMENT title O O (#PCDATA)>
  <!ELEMENT p - O (#PCDATA|b|br)*> <!ELEMENT (b|i) - - (#PCDATA|b)* -(i)> <!ELEMENT br - O EMPTY>
  <!ELEMENT list - - (item+)> <!ELEMENT item O O (p+)> <!ELEMENT code - O RCDATA>
  <!ATTLIST p a CDATA #CURRENT k (x|y) x r CDATA #CONREF>`);
const records = DTD.parse(
  `<!ELEMENT doc - - (head, list*)> <!ELEMENT list - - (p, b?)> <!ELEMENT (head|p|b) - O (#PCDATA)>`,
);
const xml = DTD.parse(
  `${ENTITIES} <!ELEMENT doc (p)*> <!ELEMENT p (#PCDATA|b|br)*> <!ELEMENT b ANY> <!ELEMENT br EMPTY>`,
);

const NAMES = [
  "doc",
  "head",
  "title",
  "p",
  "b",
  "i",
  "br",
  "list",
  "item",
  "code",
  "odd",
  "table",
  "td",
  "script",
];
const PIECES = [
  ..."<>/!-&#;=\"' \r\n\n\0x0?[]%:(😀",
  ...NAMES.flatMap((name) => [`<${name}>`, `</${name}>`]),
  ...[
    "<!--",
    "-->",
    "--",
    "<p ",
    "a=",
    "<br/>",
    "</",
    "</>",
    "<?",
    "?>",
    "<?xml ",
    "<(a)b>",
    "<!SGML",
    "A:1\n",
  ],
  ...["&t", "&m;", "&open;", "&loop;", "&nl;", "&far;", "&pi;", "&amp;", "&#65", "&#x", "&#RE;"],
  ...["<![CDATA[", "<![RCDATA[", "<![%off;[", "<![[", "<![", "]]>"],
  ...["<!DOCTYPE doc", "<!DOCTYPE p [<!ENTITY t 'u'>]>", "<!DOCTYPE b [<!ELEMENT b ANY>]>", " PUBLIC "],
];
const inputs = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 30, size: "max" });
const options = fc
  .tuple(
    fc.constantFrom(sgml, sgml, records, xml, "html401-strict"),
    fc.constantFrom(
      {},
      {},
      { dtdFromDoctype: true },
      { fragment: true },
      { context: "list" },
      { context: "code" },
    ),
  )
  .map(([dtd, rest]) => ({ dtd, ...rest }));

it("parses and validates any string, into well-nested callbacks in source order", () => {
  const tally = new Tally({ strict: true });
  const property = fc.property(inputs, options, (input, settings) => {
    const calls = callsOf(input, settings);
    const open = [];
    for (const { type, serial } of calls) {
      if (type === "start") open.push(serial);
      else if (type === "end") expect(serial).toBe(open.pop());
    }
    expect(open).toEqual([]);
    const ranges = calls.filter(({ start }) => start !== undefined);
    const outside = ({ start, end }) => !(start >= 0 && start <= end && end <= input.length);
    expect([...ranges, ...validate(input, settings)].filter(outside)).toEqual([]);
    // All that comes out of an entity shares the range of its reference.
    if (tally.count("with an entity", /&(m|open|loop|nl|pi|#RE);/.test(input))) return;
    expect(ranges.filter(({ start }, index) => start < ranges[index - 1]?.end)).toEqual([]);
  });
  fc.assert(property, runs(750));
  tally.expectAtMost(0.62);
});

it("gives the same callbacks and errors however the input is cut", () => {
  const property = fc.property(inputs, options, fc.nat(), (input, settings, place) => {
    const whole = JSON.stringify(callsOf(input, settings));
    const cut = place % (input.length + 1);
    expect(JSON.stringify(callsOf([input.slice(0, cut), input.slice(cut)], settings))).toBe(whole);
    expect(JSON.stringify(callsOf(input.split(""), settings))).toBe(whole);
  });
  fc.assert(property, runs(750));
});

it("loses no text, and no space between words, wherever tags put it", () => {
  const pieces = fc.constantFrom("one two", ...NAMES.flatMap((name) => [`<${name}>`, `</${name}>`]));
  const property = fc.property(
    fc.array(pieces, { maxLength: 30, size: "max" }),
    options,
    (parts, settings) => {
      const texts = [...events(parts.join(""), settings)].map((event) =>
        event.type === "text" ? event.text : "",
      );
      expect(texts.join("").match(/one two/g) ?? []).toEqual(parts.filter((part) => part === "one two"));
    },
  );
  fc.assert(property, runs(1000));
});

it("streams a long text in pieces that add up to it", () => {
  const input = `<p>${"a line &amp; 😀\r\n".repeat(9000)}${"plain 😀\r\n".repeat(20_000)}`;
  const property = fc.property(fc.integer({ min: 1000, max: 70_000 }), (size) => {
    const chunks = input.match(new RegExp(`[^]{1,${size}}`, "g"));
    const [text] = callsOf(chunks, { dtd: "html32", fragment: true }).filter(({ type }) => type === "text");
    expect(text.text === input.slice(3, -2).replaceAll("&amp;", "&").replaceAll("\r", "")).toBe(true);
  });
  fc.assert(property, runs(10));
});
