import fc from "fast-check";
import { expect, it } from "vitest";
import { Schema } from "../../src/schema/index.js";
import { element, text, xsd } from "./writing.js";

const NAMES = ["a", "b", "c"];
const LONGEST = 6;

// Each model is also made as a regular expression. xmllint can't judge: it miscounts bounds inside bounds.
const occurs = fc.constantFrom([1, 1], [1, 1], [0, 1], [1, 2], [0, Infinity]);
const repeated = (part) =>
  fc.tuple(part, occurs).map(([{ markup, pattern }, [min, max]]) => ({
    markup: markup.replace(" ", ` minOccurs="${min}" maxOccurs="${max === Infinity ? "unbounded" : max}" `),
    pattern: `(?:${pattern}){${min},${max === Infinity ? "" : max}}`,
  }));
const leaf = repeated(fc.constantFrom(...NAMES).map((name) => ({ markup: text(name), pattern: name })));
const group = (...items) =>
  repeated(
    fc.tuple(fc.constantFrom("sequence", "choice"), ...items).map(([kind, ...parts]) => ({
      markup: `<xs:${kind} >${parts.map(({ markup }) => markup).join("")}</xs:${kind}>`,
      pattern: parts.map(({ pattern }) => pattern).join(kind === "choice" ? "|" : ""),
    })),
  );
const model = fc.oneof(
  group(leaf, leaf, leaf),
  group(leaf, group(leaf, leaf)),
  group(group(leaf, leaf), leaf),
);

const contents = [""];
for (const content of contents)
  if (content.length < LONGEST) contents.push(...NAMES.map((name) => content + name));

it("gives each child the fewest and the most times that it stands in valid content", () => {
  fc.assert(
    fc.property(model, ({ markup, pattern }) => {
      const whole = new RegExp(`^${pattern}$`);
      const valid = contents.filter((content) => whole.test(content));
      const [, ...paths] = Schema.parse(xsd(element("r", markup))).paths();
      for (const name of NAMES) {
        const { min, max } = paths.find(({ path }) => path === `r/${name}`)?.steps[1] ?? { min: 0, max: 0 };
        const counts = valid.map((content) => content.split(name).length - 1);
        expect(Math.min(...counts)).toBe(min);
        // More than two may need longer content than was tried.
        expect(Math.min(Math.max(...counts), 2)).toBe(Math.min(max, 2));
        expect(Math.max(...counts)).toBeLessThanOrEqual(max);
      }
    }),
    { numRuns: 100 },
  );
});
