import fc from "fast-check";
import { expect, it } from "vitest";
import { useBrowserPage } from "../../support/browser-page.js";
import { browserDumps, forChromium } from "../../support/browser-tree.js";
import { describeWithChromium } from "../../support/chromium.js";
import { runs } from "../../support/runs.js";
import { contexts, soup, soupTokens } from "../../support/soup.js";
import { dump, parse5Tree, treeOf } from "../../support/tree.js";

describeWithChromium("tag soup", () => {
  const run = useBrowserPage();

  async function expectParse5sTreeOrChromiums(input, options) {
    const agrees = (source, settings) =>
      dump(treeOf(source, settings)) === dump(parse5Tree(source, settings));
    if (agrees(input, options)) return;
    // Chromium is asked with scripting off. Without `noscript`, that makes no difference.
    const plain = forChromium(options.scripting ? input.replace(/<\/?noscript[^>]*>/g, "") : input);
    // In a context that holds columns Chromium drops all text, even inside a template.
    const columns =
      options.context === "colgroup" || (options.context === "template" && /<col\b/.test(plain));
    const context = columns && plain.includes("<template") ? "table" : options.context;
    const [expected] = await browserDumps(run, [{ input: plain, context }]);
    expect(dump(treeOf(plain, { context }))).toBe(expected);
  }

  it("gives parse5's tree, or Chromium's where parse5 is wrong", async () => {
    const property = fc.asyncProperty(soup(), fc.boolean(), (input, scripting) =>
      expectParse5sTreeOrChromiums(input, { scripting }),
    );
    await fc.assert(property, runs(10_000));
  });

  it("does so as a fragment in any context", async () => {
    const property = fc.asyncProperty(soup(), contexts, (input, context) =>
      expectParse5sTreeOrChromiums(input, { context }),
    );
    await fc.assert(property, runs(4000));
  });

  it("gives Chromium's tree around select, whose parsing parse5 has not caught up with", async () => {
    const tokens = soupTokens(["select", "select", "option", "optgroup", "hr"]);
    // Directly in a select context the standard ignores `<input>`, which Chromium keeps.
    const cases = fc.sample(tokens, runs(1500)).map((each) => {
      const input = forChromium(each.join(""));
      return { input, context: each.length % 4 === 0 && !input.includes("<input") ? "select" : undefined };
    });
    const expected = await browserDumps(run, cases);
    for (const [index, { input, context }] of cases.entries()) {
      expect(dump(treeOf(input, { context })), JSON.stringify(input)).toBe(expected[index]);
    }
  });
});
