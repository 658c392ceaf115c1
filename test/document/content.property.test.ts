import fc from "fast-check";
import { expect, it } from "vitest";
import { GapBuffer } from "../../src/document/index.js";
import { runs } from "../support/runs.js";

it("the gap buffer equals a plain string under random edits", () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.nat(20_000).map((length) => "ab".repeat(length)),
  );
  const property = fc.property(text, fc.array(fc.tuple(fc.nat(), fc.nat(50), text)), (initial, edits) => {
    const buffer = new GapBuffer(initial);
    let model = initial;
    for (const [place, most, inserted] of edits) {
      const offset = place % (model.length + 1);
      const length = Math.min(most, model.length - offset);
      expect(buffer.getString(offset, length)).toBe(model.slice(offset, offset + length));
      buffer.remove(offset, length);
      buffer.insertString(offset, inserted);
      model = model.slice(0, offset) + inserted + model.slice(offset + length);
    }
    expect(buffer.getString(0, buffer.length) === model).toBe(true);
  });
  fc.assert(property, runs(100));
});

it("the gap buffer refuses a range outside its text", () => {
  expect(() => new GapBuffer("ab").remove(1, 2)).toThrow(
    expect.objectContaining({ code: "offset-out-of-range" }),
  );
});
