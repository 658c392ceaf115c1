// What an edit gives depends on the source and the call alone.
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { HTMLDocument, UsageError } from "../../src/index.js";
import { edits, resolve } from "../support/edits.js";
import { hardSoup, noscriptSoup } from "../support/hard-soup.js";
import { runs } from "../support/runs.js";
import { soup } from "../support/soup.js";
import { Tally } from "../support/tally.js";
import { dump } from "../support/tree.js";

const windows = vi.hoisted(() => ({ areWhole: false, wereWhole: true }));

vi.mock("../../src/document/reparse/window.js", async (original) => {
  const module = await original();
  const windowAround = (tree, edited, premises) => {
    const whole = { start: 0, end: tree.source.count };
    const window = module.windowAround(tree, windows.areWhole ? whole : edited, premises);
    windows.wereWhole &&= window.start === 0 && window.end === whole.end;
    return window;
  };
  return { ...module, windowAround };
});

const part = fc.oneof(soup(), hardSoup, noscriptSoup);
const pages = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(""));

function resultOf(doc, [method, ...aims]) {
  try {
    doc[method](...resolve(doc, aims));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return ["refused", doc.toHTML()];
  }
  return [doc.toHTML(), dump(doc)];
}

describe("an edit gives the same", () => {
  it("whether a window is parsed again or the whole source", () => {
    const tally = new Tally({ strict: true });
    const property = fc.property(pages, fc.array(edits, { minLength: 1, maxLength: 3 }), (page, calls) => {
      const [windowed, whole] = [HTMLDocument.parse(page), HTMLDocument.parse(page)];
      for (const call of calls) {
        Object.assign(windows, { areWhole: false, wereWhole: true });
        const result = resultOf(windowed, call);
        tally.count("had no window smaller than the source", windows.wereWhole);
        windows.areWhole = true;
        expect(result).toEqual(resultOf(whole, call));
      }
    });
    fc.assert(property, runs(1000));
    tally.expectAtMost(0.5);
  });

  it("after other edits were undone as on a fresh parse", () => {
    windows.areWhole = false;
    const property = fc.property(
      pages,
      fc.array(edits, { minLength: 1, maxLength: 3 }),
      edits,
      (page, undone, call) => {
        const used = HTMLDocument.parse(page);
        for (const other of undone) resultOf(used, other);
        while (used.undo());
        expect(resultOf(used, call)).toEqual(resultOf(HTMLDocument.parse(page), call));
      },
    );
    fc.assert(property, runs(1000));
  });
});
