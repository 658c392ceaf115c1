import { expect, it } from "vitest";
import { pages } from "../../support/pages.js";
import { dump, parse5Tree, treeOf } from "../../support/tree.js";

it("gives parse5's tree for each of the real pages", () => {
  expect(pages).toHaveLength(258);
  // A browser's decoder takes the byte-order mark off before its parser begins.
  const differs = (text) => dump(treeOf(text)) !== dump(parse5Tree(text.replace(/^\ufeff/, "")));
  const different = pages.filter((page) => differs(page.text()));
  expect(different.map(({ name }) => name)).toEqual([]);
});
