import { load } from "cheerio";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { applyTree, toDomHandler, toHast } from "../../src/interop/index.js";
import { pages } from "../support/pages.js";

describe("real pages", () => {
  it("keep every byte when an unchanged tree is applied", () => {
    const changed = pages.filter((page) => {
      const bytes = page.bytes();
      const doc = HTMLDocument.parse(bytes);
      applyTree(doc, toDomHandler(doc));
      applyTree(doc, toHast(doc));
      return doc.canUndo || !bytes.equals(doc.toBytes());
    });
    expect([pages.length, changed]).toEqual([258, []]);
  }, 120_000);

  it.each(pages.filter((_, at) => at % 43 === 0))(
    "have cheerio's tree, and the document's own positions: $name",
    (page) => {
      const doc = HTMLDocument.parse(page.text(), { scripting: true });
      const $ = load(toDomHandler(doc));
      expect($.html() === load(page.text()).html()).toBe(true);
      const ranges = doc
        .querySelectorAll("*")
        .map(({ implied, sourceRange }) => (implied ? null : `${sourceRange.start}-${sourceRange.end - 1}`));
      expect(
        [...$("*")].map(({ startIndex, endIndex }) =>
          startIndex === null ? null : `${startIndex}-${endIndex}`,
        ),
      ).toEqual(ranges);
    },
  );
});
