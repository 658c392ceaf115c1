import { expect, it } from "vitest";
import { namesIn, startState, TEXT } from "../../src/dtd/automaton.js";
import { DTD } from "../../src/dtd/index.js";

const declare = (model) => DTD.parse(`<!ELEMENT e - - ${model}>`).getElement("e");
const after = (element, names) => names.reduce((state, name) => state.next(name), startState(element));

it.each([
  ["(a, b)", [], "a"],
  ["(a?, b, c)", [], "b"],
  ["(a?, b, c)", ["b"], "c"],
  ["((a, b)+, c)", ["a", "b"], "c"],
  ["(a, b)?", [], null],
  ["(a, b)*", ["a"], "b"],
  ["(a+)", [], "a"],
  ["(a+)", ["a"], null],
  ["(a | b)", [], null],
  ["(a & b)", ["a"], null],
  ["((a & b?), c)", ["a"], "c"],
  ["((a, b) & c)", ["a"], "b"],
])("in %s after %j, the required element is %s", (model, names, required) => {
  expect(after(declare(model), names).required).toBe(required);
});

it("treats declared content as a model", () => {
  const accepts = (content) =>
    ["a", TEXT].map((name) => startState(declare(content)).next(name)?.canEnd ?? false);
  expect(["ANY", "EMPTY", "CDATA", "RCDATA"].map(accepts)).toEqual([
    [true, true],
    [false, false],
    [false, true],
    [false, true],
  ]);
});

it("stays in one state for mixed content", () => {
  const element = declare("(#PCDATA | a | b)*");
  expect(after(element, ["a", TEXT, "b"])).toBe(startState(element));
  expect([...namesIn(element)]).toEqual([TEXT, "a", "b"]);
});

it("matches a large & group in many orders, past the size of its cache", () => {
  const names = Array.from({ length: 101 }, (_, index) => `m${index}`);
  const element = declare(`(${names.join(" & ")})`);
  const first = startState(element);
  for (let stride = 1; stride < 50; stride++) {
    const [last, ...others] = names.map((_, index) => names[(index * stride) % names.length]);
    const state = after(element, others);
    expect([state.canEnd, state.expected, state.next(last).canEnd]).toEqual([false, [last], true]);
  }
  expect(startState(element)).not.toBe(first);
});

it("gives up on a model that is ambiguous beyond reason", () => {
  const names = Array(40).fill("a");
  expect(() => after(declare(`(${names.join(" & ")})`), names)).toThrow(/content model of e .* unambiguous/);
});
