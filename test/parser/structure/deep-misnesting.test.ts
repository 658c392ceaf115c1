import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { DTD } from "../../../src/dtd/dtd.js";
import { LimitError } from "../../../src/errors.js";
import { events, HTMLDocument, parse, validate } from "../../../src/index.js";
import { Engine } from "../../../src/parser/engine/engine.js";
import { OpenElement, type OpenElements } from "../../../src/parser/structure/open-elements.js";
import { outline } from "../../support/calls.js";
import { runs } from "../../support/runs.js";
import { dump, parse5Tree, sketch, treeOf } from "../../support/tree.js";

const numbered = (n: number, make: (id: number) => string): string =>
  Array.from({ length: n }, (_, id) => make(id)).join("");
const shape =
  (first: string, opening: string, closing: string) =>
  (n: number): string =>
    first + numbered(n, (id) => opening.replaceAll("#", `${id}`)) + closing.repeat(n);

const SHAPES: [name: string, make: (n: number) => string][] = [
  ["end tags alone", shape("<b>", "<div>", "</b>")],
  ["text between the end tags", shape("<b>", "<div>", "</b>x")],
  ["elements between the end tags", shape("<b>", "<div>", "</b><p>x</p><br>")],
  ["elements left open between the end tags", shape("<b>", "<div>", "</b><span>")],
  ["blocks that end between the end tags", shape("<b>", "<div>", "</b>x</div>")],
  ["spans between the blocks", shape("<b>", "<span><div>", "</b></li>x")],
  ["formatting between the blocks", shape("<b>", "<i><div>", "</b>x")],
  ["distinct formatting between the blocks", shape("<b>", "<i id=#><div>", "</b>x")],
  ["formatting of the same type between the blocks", shape("", "<b id=#><div>", "</b>x")],
  ["two formatting elements in turn", shape("<b><i>", "<div>", "</i>x</b>y")],
  ["ended forms between the blocks", shape("<b>", "<form><div></form>", "</b>x")],
  ["a start tags", shape("<a>", "<div>", "<a>x")],
  ["whole a elements", shape("<a>", "<div>", "<a>x</a>")],
  ["nobr start tags", shape("<nobr>", "<div>", "<nobr>x")],
  ["whole nobr elements", shape("<nobr>", "<div>", "<nobr>x</nobr>")],
  ["a table around it all", shape("<table><b>", "<div>", "</b>x")],
];

function countCalls(input: string): number {
  let calls = 0;
  const count = (): void => {
    calls++;
  };
  parse(input, { handleStartTag: count, handleEndTag: count, handleMove: count });
  return calls;
}

/** How often the parser follows a link from one open element to the next. */
function countSteps(input: string): number {
  let steps = 0;
  const links = ["parent", "child"];
  for (const link of links) {
    const slot = Symbol(link);
    Object.defineProperty(OpenElement.prototype, link, {
      configurable: true,
      get() {
        steps++;
        return this[slot];
      },
      set(value) {
        this[slot] = value;
      },
    });
  }
  try {
    parse(input, {});
  } finally {
    for (const link of links) Reflect.deleteProperty(OpenElement.prototype, link);
  }
  return steps;
}

describe.each(SHAPES)("formatting around deep blocks, with %s", (_, make) => {
  it("gives parse5's tree", () => {
    const input = make(120);
    const expected = dump(parse5Tree(input));
    expect(dump(treeOf(input))).toBe(expected);
    expect(dump(HTMLDocument.parse(input))).toBe(expected);
  });

  it("takes a linear number of calls and steps", () => {
    // Ten times the input would take a hundred times the work if it were quadratic.
    expect(countCalls(make(5000))).toBeLessThan(13 * countCalls(make(500)));
    expect(countSteps(make(5000))).toBeLessThan(13 * countSteps(make(500)));
  });
});

it("meets no limit with 50,000 blocks, as callbacks, events or a document", () => {
  const input = shape("<b>", "<div>", "</b>x")(50_000);
  expect(countCalls(input)).toBeLessThan(20 * 50_000);
  let texts = 0;
  for (const { type } of events(input)) if (type === "text") texts++;
  expect(texts).toBe(50_000);
  expect(HTMLDocument.parse(input).toHTML() === input).toBe(true);
}, 60_000);

it("resumes up to 32 elements at once, and of more only the innermost", () => {
  const resumedInFirstMove = (inner: number): number =>
    outline(`<b><div>${"<span>".repeat(inner)}</b>`)
      .split("{enclose}")[1]
      .split("[/span]")[0]
      .split("{resume}").length - 1;
  expect(resumedInFirstMove(32)).toBe(32);
  expect(resumedInFirstMove(33)).toBe(1);
});

it("counts only the elements that are still open toward the depth limit", () => {
  const input = shape("<b>", "<span><div>", "</b>")(100).replace(/(<\/b>){95}$/, "");
  // Five end tags take out 40 spans.
  expect(() => parse(input + "<div>".repeat(40), {}, { limits: { depth: 203 } })).not.toThrow();
  expect(() => parse(input + "<div>".repeat(41), {}, { limits: { depth: 203 } })).toThrow(LimitError);
});

it.each([
  ["between words", "<span><q>a</b>b </q>c </span>d", '"c ") "d"'],
  ["in preformatted text", "<pre><div><span></b>a  b", '"a  b"'],
])("keeps white space %s", (_, rest, expected) => {
  const input = `<b>${"<div>".repeat(60)}${rest}`;
  expect(sketch(HTMLDocument.parse(input, { whitespace: "collapse" }))).toContain(expected);
});

it("validates against the exclusions of an element far outside", () => {
  const input = `<b>${"<div>".repeat(20)}<header>${"<div>".repeat(40)}</b><footer>`;
  expect(validate(input).filter(({ message }) => /^`<footer>`.*excluded/.test(message))).toHaveLength(1);
});

it("resumes everything, under the limit, if an element on the way has a content model to follow", () => {
  const dtd = DTD.get("html5").extend("<?tagwright shelters span>");
  const make = shape("<b>", "<span><div>", "</b>x");
  expect(dump(treeOf(make(60), { dtd }))).toBe(dump(parse5Tree(make(60))));
  expect(() => parse(make(2000), {}, { dtd })).toThrow(LimitError);
});

describe("deep soup", () => {
  const formatting = ["a", "b", "i", "nobr"];
  const names = [...formatting, ..."div div section span x-y form pre li p button".split(" ")];
  const start = fc.tuple(fc.constantFrom(...names), fc.nat(4)).map(([name, id]) => `<${name} id=${id}>`);
  const end = (from: string[]): fc.Arbitrary<string> => fc.constantFrom(...from).map((name) => `</${name}>`);
  const opening = fc.array(fc.oneof(fc.constant("<div>"), start), { minLength: 50, maxLength: 90 });
  const closing = fc.array(fc.oneof(end(formatting), end(names), start, fc.constant("x")), {
    maxLength: 60,
    size: "max",
  });
  const soup = fc.tuple(opening, closing, opening, closing).map((parts) => parts.flat().join(""));

  it("gives parse5's tree", () => {
    const property = fc.property(soup, (input) => {
      expect(dump(treeOf(input))).toBe(dump(parse5Tree(input)));
    });
    fc.assert(property, runs(75));
  });

  it("says when the callbacks' nesting differs from the stack, and is not settled then", () => {
    const begin = vi.spyOn(Engine.prototype, "begin");
    const serialsOf = ({ top }: OpenElements): string => {
      const serials: number[] = [];
      for (let at = top; at.parent !== null; at = at.parent) serials.push(at.tag.serial);
      return serials.reverse().join();
    };
    const property = fc.property(soup, (input) => {
      const open: number[] = [];
      const check = (): void => {
        const { tree } = begin.mock.contexts[0] as Engine;
        if (!tree.nestingDiffers && serialsOf(tree.stack) !== open.join())
          expect.fail(`the stack is not ${open.join()}`);
        if (tree.nestingDiffers && tree.settled) expect.fail("settled while elements are suspended");
      };
      begin.mockClear();
      parse(input, {
        handleStartTag({ serial }) {
          open.push(serial);
          check();
        },
        handleEndTag() {
          open.pop();
          check();
        },
      });
    });
    try {
      fc.assert(property, runs(40));
    } finally {
      begin.mockRestore();
    }
  });
});
