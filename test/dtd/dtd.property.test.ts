import fc from "fast-check";
import { expect, it } from "vitest";
import { startState, TEXT } from "../../src/dtd/automaton.js";
import { DTD, DTDBuilder, DTDError, DTDExplorer } from "../../src/dtd/index.js";
import { contentToString } from "../../src/dtd/writer.js";
import { LimitError } from "../../src/errors.js";
import { factsOf } from "../support/dtd-facts.js";
import { runs } from "../support/runs.js";
import { Tally } from "../support/tally.js";

const NAMES = ["a", "b", "c"];
const name = fc.constantFrom(...NAMES);
const occurrence = fc.constantFrom("", "", "?", "*", "+");
const leaf = fc.oneof(
  { weight: 6, arbitrary: fc.record({ type: fc.constant("element"), name, occurrence }) },
  { weight: 1, arbitrary: fc.constant({ type: "text" }) },
);
const groupOf = (item) =>
  fc.record({
    type: fc.constantFrom("sequence", "choice", "all"),
    items: fc.array(item, { minLength: 1, maxLength: 3 }),
    occurrence,
  });
const model = groupOf(fc.oneof(leaf, groupOf(fc.oneof(leaf, leaf, groupOf(leaf)))));
const children = fc.array(fc.constantFrom(...NAMES, TEXT), { maxLength: 5 });

const orders = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, index) => orders(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));

/** The oracle: every place in `names` where a match of `part` can end, given the places where it may begin. */
function ends(part, names, starts) {
  const inTurn = (items, from) => items.reduce((places, item) => ends(item, names, places), from);
  const once = (from) => {
    if (!part.items) return from.filter((at) => names[at] === (part.name ?? TEXT)).map((at) => at + 1);
    if (part.type === "choice") return part.items.flatMap((item) => ends(item, names, from));
    return (part.type === "all" ? orders(part.items) : [part.items]).flatMap((items) => inTurn(items, from));
  };
  const sign = part.occurrence ?? "*";
  const found = new Set(once(starts));
  if (sign === "*" || sign === "+") for (const at of found) for (const next of once([at])) found.add(next);
  return [...new Set(sign === "*" || sign === "?" ? [...found, ...starts] : found)];
}

const matches = (part, names) => ends(part, names, [0]).includes(names.length);
const dtdWith = (content) =>
  DTD.parse(`<!ELEMENT e - - ${contentToString(content)}><!ELEMENT (a|b|c) - O EMPTY>`);

it("an automaton accepts what a naive matcher does", () => {
  const property = fc.property(model, fc.array(children, { minLength: 8 }), (content, samples) => {
    const start = startState(dtdWith(content).getElement("e"));
    for (const names of samples) {
      const state = names.reduce((from, child) => from?.next(child), start);
      expect(state?.canEnd ?? false).toBe(matches(content, names));
    }
  });
  fc.assert(property, runs(150));
});

it("content that follows `expected` to an end is valid, and within the bounds of its paths", () => {
  const property = fc.property(model, fc.array(fc.nat(), { maxLength: 6 }), (content, picks) => {
    const dtd = dtdWith(content);
    const [, ...paths] = new DTDExplorer(dtd).paths({ from: "e" });
    const names = [];
    let state = startState(dtd.getElement("e"));
    for (const pick of picks) {
      if (state.required !== null)
        expect([state.canEnd, state.expected.includes(state.required)]).toEqual([false, true]);
      if (state.expected.length === 0) break;
      names.push(state.expected[pick % state.expected.length]);
      state = state.next(names.at(-1));
    }
    expect(state.canEnd).toBe(matches(content, names));
    for (const step of state.canEnd ? paths.map(({ steps }) => steps[1]) : []) {
      const count = names.filter((child) => child === step.name).length;
      expect(count >= step.min && count <= step.max).toBe(true);
    }
  });
  fc.assert(property, runs(250));
});

const text = fc.string({
  unit: fc.oneof(
    fc.constantFrom(..."\"'%&;#<>-\r\n\t a1", "%a;", "&a;", "&#38;", "]]>", "\ufeff", "\ud800"),
    fc.string({ unit: "binary", maxLength: 1 }),
  ),
});
const anyName = fc.constantFrom("a", "A", "b", "o", "EMPTY", "x:Y", "é.1", "a--b");
const attribute = fc.oneof(
  fc.record({
    defaultValue: text,
    presence: fc.constantFrom("fixed", "default"),
    type: fc.constantFrom("CDATA", "NAMES"),
  }),
  fc.record({
    values: fc.array(anyName, { minLength: 1 }),
    presence: fc.constantFrom("required", "current"),
  }),
);
const element = fc.record({
  content: fc.oneof(model, fc.constantFrom("EMPTY", "ANY", "CDATA", "RCDATA")),
  omitStart: fc.boolean(),
  omitEnd: fc.boolean(),
  inclusions: fc.array(anyName, { maxLength: 2 }),
  exclusions: fc.array(anyName, { maxLength: 2 }),
});
const built = fc
  .tuple(
    fc.constantFrom("sgml", "xml", "html"),
    fc.array(
      fc.oneof(
        fc.tuple(fc.constant("defineElement"), anyName, element),
        fc.tuple(fc.constant("defineAttributes"), anyName, fc.dictionary(anyName, attribute)),
        fc.tuple(fc.constant("defineEntity"), anyName, text, fc.record({ markup: fc.boolean() })),
      ),
    ),
  )
  .map(([syntax, calls]) =>
    calls
      .reduce((builder, [method, ...rest]) => builder[method](...rest), new DTDBuilder({ syntax }))
      .build(),
  );

it("any built DTD loads back from toString, and extending it by itself changes nothing", () => {
  const property = fc.property(built, (dtd) => {
    expect(factsOf(DTD.parse(dtd.toString()))).toEqual(factsOf(dtd));
    expect(factsOf(dtd.extend(dtd.toString()))).toEqual(factsOf(dtd));
  });
  fc.assert(property, runs(150));
});

const DECLARATIONS = [
  '<!ENTITY % p "a | b">',
  '<!ENTITY % x PUBLIC "id" "file"> %x;',
  "<!ENTITY e CDATA '&#60; %p;'>",
  '<!ENTITY n SYSTEM "n" NDATA gif>',
  '<!NOTATION gif PUBLIC "gif">',
  "<!ELEMENT (%p;) - O (#PCDATA | (c & d?)+)* -(a) +(b)>",
  "<!ELEMENT s:C (a, b)>",
  '<!ATTLIST (a | s:C) k (X | y) y v CDATA #FIXED "&e;" -- c -->',
  "<!ATTLIST #ALL id ID #IMPLIED>",
  "<![ IGNORE [ <![ x ]]> ]]>",
  "<![ INCLUDE [ <!-- c --> ]]>",
  '<?tagwright namespace s : "urn:s">',
  "<?tagwright block %p; s:C>",
  "<!USEMAP m a>",
];
const damage = fc.tuple(
  fc.nat(),
  fc.nat(4),
  fc.constantFrom(..."<>![]()|,&%;#-?\"' \n", "", "--", "%p;", "<!DOCTYPE a ["),
);
const damaged = fc
  .tuple(fc.subarray(DECLARATIONS.slice(1)), fc.array(damage, { maxLength: 3 }))
  .map(([declarations, edits]) =>
    edits.reduce(
      (source, [at, length, insert]) =>
        source.slice(0, at % (source.length + 1)) +
        insert +
        source.slice((at % (source.length + 1)) + length),
      [DECLARATIONS[0], ...declarations].join("\n"),
    ),
  );

it("damaged text either loads, and then loads back, or gets an error with a place in it", () => {
  const tally = new Tally({ strict: true });
  const property = fc.property(damaged, (source) => {
    let dtd: DTD;
    try {
      dtd = DTD.parse(source, { resolve: () => "<!ENTITY far 'away'>" });
    } catch (error) {
      if (!(error instanceof DTDError || error instanceof LimitError)) throw error;
      tally.count("damaged text", true);
      if (error.source !== "DTD") return;
      expect(error.column).toBeLessThanOrEqual(source.split("\n")[error.line - 1].length + 1);
      return;
    }
    tally.count("damaged text", false);
    expect(factsOf(DTD.parse(dtd.toString()))).toEqual(factsOf(dtd));
  });
  fc.assert(property, runs(1500));
  tally.expectAtMost(0.8);
});
