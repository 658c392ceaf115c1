import fc from "fast-check";
import { expect, it } from "vitest";
import { DTDError } from "../../src/dtd/index.js";
import { parseCatalog } from "../../src/node/catalog-entries.js";
import { runs } from "../support/runs.js";
import { Tally } from "../support/tally.js";

const word = fc.string({ unit: fc.constantFrom("a", "/", "--", "'", "PUBLIC", "é") });
const entry = fc.oneof(
  fc.record({ type: fc.constantFrom("PUBLIC", "SYSTEM", "DELEGATE"), id: word, file: word }),
  fc.record({ type: fc.constantFrom("CATALOG", "BASE"), file: word }),
);
const separator = fc.constantFrom(" ", "\r\n\t", ' -- PUBLIC "it\'s" -- ');

it("entries read back, however they are laid out", () => {
  const property = fc.property(fc.array(entry), separator, (entries, gap) => {
    const words = entries.flatMap(({ type, id, file }) => [
      type,
      ...(id === undefined ? [] : [`"${id}"`]),
      `"${file}"`,
    ]);
    expect(parseCatalog(words.join(gap), "catalog")).toEqual(entries);
  });
  fc.assert(property, runs(150));
});

it("any text gives entries or a DTDError", () => {
  const soup = fc.string({
    unit: fc.constantFrom(..."\"' \n-<a", "--", "PUBLIC ", "CATALOG ", "OVERRIDE "),
    size: "+1",
  });
  const tally = new Tally({ strict: true });
  const property = fc.property(soup, (text) => {
    try {
      parseCatalog(text, "catalog");
      tally.count("any text", false);
      return true;
    } catch (error) {
      tally.count("any text", true);
      return error instanceof DTDError;
    }
  });
  fc.assert(property, runs(1000));
  tally.expectAtMost(0.85);
});
