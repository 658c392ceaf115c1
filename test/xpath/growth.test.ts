import { describe, it } from "vitest";
import { pathOf, xpath } from "../../src/xpath/index.js";
import { fragment } from "../support/documents.js";
import { expectLinear } from "../support/work.js";

const table = (size) =>
  fragment(
    `<h2>t</h2><table>${Array.from({ length: size }, (_, n) => `<tr id=${n}><td>${n}<td><a href=${n}>x</a>`).join("")}</table>`,
  );
const chain = (size) => fragment(`${"<span id=a>".repeat(size)}<a href=a>x</a>`);

describe("the work of an XPath grows linearly", () => {
  const linear = (make) => (expression) =>
    expectLinear((size) => {
      const doc = make(size);
      return () => xpath(doc, expression);
    }, 200);

  it.each([
    ...[
      "//a",
      "//td[2]",
      "//a/@href",
      "//tr[last()]",
      "//td | //a",
      "//tr[td | th]",
      "(//td)[position() mod 2 = 0]",
    ],
    ...["//tr/following-sibling::tr", "//tr/following-sibling::tr[1]", "//tr[not(preceding-sibling::th)]"],
    ...["//a/following::td", "//a/preceding::td", "//a/preceding::h2[1]", "//tr[following-sibling::tr]"],
    ...["//a[@href = //tr/@id]", "//tr[count(//a) > 1]"],
  ])("with the width, for %s", linear(table));

  it.each([
    ...["//span", "//span[1]", "//span//span//a", "//span/ancestor::*", "//span[ancestor::p]", "//span/.."],
    ...["//span[lang('en')]", "//span/@id | //a", "//span[/span]"],
  ])("with the depth, for %s", linear(chain));

  it("for the paths of all nodes", () =>
    expectLinear((size) => {
      const names = Array.from({ length: size }, (_, n) => `<x-${n}></x-${n}><p>t</p>`);
      const doc = fragment(names.join(""));
      return () => xpath(doc, "//node()").map(pathOf);
    }, 200));

  it("for a loop that asks and edits each row", () =>
    expectLinear((size) => {
      const doc = table(size);
      return () => {
        for (const row of xpath(doc, "//tr")) doc.setAttribute(xpath(row, ".//a | td[1]")[0], "class", "x");
      };
    }, 100));
});
