import fc from "fast-check";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { SHOWN, useBrowserPage } from "../../support/browser-page.js";
import { describeWithChromium } from "../../support/chromium.js";
import { expectAsInChromium } from "../../support/chromium-departures.js";
import { pages } from "../../support/pages.js";
import { runs } from "../../support/runs.js";
import { soup } from "../../support/soup.js";
import { Tally } from "../../support/tally.js";

const SERIALIZE = `(cases) => cases.map(({ input }) =>
  new DOMParser().parseFromString(input, "text/html").documentElement.outerHTML)`;

// Where each word and each box with an area stands on the page.
const LAY_OUT = `(inputs) => inputs.map((html) => (${SHOWN})(html, (doc) => {
  const places = [];
  const note = (label, rects) => {
    for (const { x, y, width, height } of rects) {
      if (width > 0 && height > 0) places.push([label, ...[x, y, width, height].map(Math.round)].join(" "));
    }
  };
  const walker = doc.createTreeWalker(doc, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  const range = doc.createRange();
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node.nodeType === 1) note(node.localName, Element.prototype.getClientRects.call(node));
    else for (const { 0: word, index } of node.data.matchAll(/[^ \\t\\n]+/g)) {
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      note(word, range.getClientRects());
    }
  }
  return places;
}))`;

const STYLE = `<style>.i { display: inline } .k { display: inline-block } .f { float: left } .n { display: none }
  .w { white-space: pre-wrap } .g::before, .g::after { content: "|" } .x { display: flex }</style>`;

const styled = fc
  .array(
    fc.constantFrom(
      ...["a", "b c", " ", " ", "\n", "\n", "<br>", "<!--c-->", "<script></script>", "<input>", "<hr>"],
      ...["<div>", "</div>", "</div>", "<p>", "<b>", "</b>", "<ul><li>", "</ul>", "<pre>", "</pre>", "<x-y>"],
      ...[..."ikfnwgx"].flatMap((name) => [`<div class=${name}>`, `<body class=${name}>`]),
      ...["<span class=k>", "</span>", "<table><td>", "<table align=left><td>", "</table>", "<div hidden>"],
      ...["<select><option>o</select>", "<svg width=9 height=9><g><text y=9>t</text></g></svg>", "<button>"],
    ),
    { maxLength: 16, size: "max" },
  )
  .map((tokens) => STYLE + tokens.join(""));

describeWithChromium("in Chromium", () => {
  const run = useBrowserPage();

  it("the normalized format is the browser's own", async () => {
    const cases = fc.sample(soup(), runs(300)).map((input) => ({ input }));
    const ours = ({ input }) =>
      HTMLDocument.parse(input).querySelector("html").toHTML({ format: "normalized" });
    const tally = new Tally({ strict: true });
    await expectAsInChromium(cases, ours, (asked) => run(SERIALIZE, asked), tally);
    tally.expectAtMost(0.17);
  });

  async function expectSameLayout(html, label) {
    const doc = HTMLDocument.parse(html);
    const formats = ["pretty", "normalized"].map((format) => doc.toHTML({ format }));
    // `document.write` has no decoder to take a byte-order mark off.
    const texts = [html, ...formats].map((text) => text.replace(/^\ufeff/, ""));
    const [before, pretty, normalized] = await run(LAY_OUT, texts);
    expect(pretty, `${label}, pretty`).toEqual(before);
    expect(normalized, `${label}, normalized`).toEqual(before);
    return before.length;
  }

  it("the formats move nothing in generated pages", async () => {
    await fc.assert(
      fc.asyncProperty(styled, async (html) => {
        await expectSameLayout(html, "generated");
      }),
      runs(60),
    );
  });

  // `PAGE=all` takes every page.
  const sample = process.env.PAGE === "all" ? pages : fc.sample(fc.constantFrom(...pages), runs(4));
  it.each(sample)("the formats move nothing in $name", async ({ name, text }) => {
    expect(await expectSameLayout(text(), name)).toBeGreaterThan(0);
  });
});
