import { expect, it } from "vitest";
import { pages } from "../../support/pages.js";
import { dump, parse5Tree, treeOf } from "../../support/tree.js";

it("gives parse5's tree for each of the real pages", () => {
  expect(pages).toHaveLength(258);
  const different = pages.filter((page) => dump(treeOf(page.text())) !== dump(parse5Tree(page.text())));
  expect(different.map(({ name }) => name)).toEqual([]);
});
