import fc from "fast-check";
import { expect, it } from "vitest";
import { useBrowserPage } from "../../support/browser-page.js";
import { browserDumps } from "../../support/browser-tree.js";
import { describeWithChromium } from "../../support/chromium.js";
import { expectAsInChromium } from "../../support/chromium-departures.js";
import { runs } from "../../support/runs.js";
import { contexts, soup, soupTokens } from "../../support/soup.js";
import { Tally } from "../../support/tally.js";
import { dump, parse5Tree, treeOf } from "../../support/tree.js";

it.each([
  ["a null character resumes the body", "a</body>\0<!--c-->", "a<!--c-->"],
  [
    "an end tag in MathML ends an SVG element",
    "<svg><foreignObject><math></foreignObject><g>",
    "<svg><foreignObject><math></math></foreignObject><g>",
  ],
])("as in the standard and parse5, though not in Chromium, %s", (_, input, tidy) => {
  expect(dump(treeOf(input))).toBe(dump(treeOf(tidy)));
  expect(dump(parse5Tree(input, {}))).toBe(dump(treeOf(tidy)));
});

describeWithChromium("tag soup", () => {
  const run = useBrowserPage();

  const ours = ({ input, context }) => dump(treeOf(input, { context }));
  const expectChromiums = (cases, tally) =>
    expectAsInChromium(cases, ours, (asked) => browserDumps(run, asked), tally);

  it("gives parse5's tree, or Chromium's where parse5 is wrong, also as a fragment in any context", async () => {
    const [asked, rewritten] = [new Tally({ strict: true }), new Tally({ strict: true })];
    async function expectParse5sTreeOrChromiums(input, options) {
      const differs = dump(treeOf(input, options)) !== dump(parse5Tree(input, options));
      if (!asked.count(options.context ? "not parse5's fragment" : "not parse5's tree", differs)) {
        rewritten.count("rewritten for Chromium", false);
        return;
      }
      // Chromium is asked with scripting off. Without `noscript`, that makes no difference.
      const plain = options.scripting ? input.replace(/<\/?noscript[^>]*>/g, "") : input;
      expect(ours({ ...options, input: plain })).toBe(dump(treeOf(plain, options)));
      await expectChromiums(
        [{ input: plain, context: options.context, rewritten: plain !== input }],
        rewritten,
      );
    }
    // Making soup costs more than parsing it, so each is read twice.
    const property = fc.asyncProperty(soup(), fc.boolean(), contexts, async (input, scripting, context) => {
      await expectParse5sTreeOrChromiums(input, { scripting });
      await expectParse5sTreeOrChromiums(input, { context });
    });
    await fc.assert(property, runs(6000));
    asked.expectAtMost(0.01);
    rewritten.expectAtMost(0.002);
  });

  it("gives Chromium's tree around select, whose parsing parse5 has not caught up with", async () => {
    const tokens = soupTokens(["select", "select", "option", "optgroup", "hr"]);
    const cases = fc
      .sample(tokens, runs(750))
      .map((each) => ({ input: each.join(""), context: each.length % 4 === 0 ? "select" : undefined }));
    const tally = new Tally({ strict: true });
    await expectChromiums(cases, tally);
    tally.expectAtMost(0.21);
  });
});
