import fc from "fast-check";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { useBrowserPage } from "../../support/browser-page.js";
import { describeWithChromium } from "../../support/chromium.js";
import { pages } from "../../support/pages.js";
import { runs } from "../../support/runs.js";

const pick = (text) => fc.constantFrom(...text.split("|"));

const markup = fc
  .array(
    pick(
      "<div>|<div class='a B'>|</div>|<p id=x lang=en-GB>|<span class=b title='a-b c'>|</span>|<span></span>|t| |" +
        "<!--c-->|<ul>|<li>|</ul>|<a href=u></a>|<input type=Radio name=r checked>|<input required>|<link href=u>|" +
        "<fieldset disabled>|<legend>|</legend>|</fieldset>|<select><option disabled><option><option></select>|" +
        "<template><p></template>|<svg viewBox=0><clipPath/><a href=u /></svg>|<span contenteditable>|" +
        "<i class='a&nbsp;b'></i>|<textarea placeholder=p></textarea>",
    ),
    { maxLength: 30, size: "max" },
  )
  .chain((tokens) => pick("|<!DOCTYPE html>").map((doctype) => doctype + tokens.join("")));

const NAMES = "||||*|div|P|span|li|input|option|a|clipPath";
const QUALIFIERS =
  ".a|.b|#x|#X|[title]|[title~=c]|[title^='A' i]|[title$=c]|[title*='-']|[type=radio]|[viewBox]|:root|:empty|" +
  ":first-child|:last-child|:only-child|:first-of-type|:last-of-type|:only-of-type|:nth-child(2n + 1)|" +
  ":nth-child(n)|:nth-last-child(-n+2)|:nth-of-type(even)|:nth-last-of-type(1)|:lang(en)|:link|:checked|" +
  ":disabled|:enabled|:required|:read-write|:read-only|:placeholder-shown|:hover|:scope";

function selectorOf(qualifier) {
  const compound = fc
    .tuple(pick(NAMES), fc.option(qualifier, { freq: 2, nil: "" }))
    .map((p) => p.join("") || "*");
  const step = fc.tuple(pick(" | | > | + | ~ "), compound);
  return fc.tuple(compound, fc.array(step, { maxLength: 2 })).map((parts) => parts.flat(2).join(""));
}

const plain = selectorOf(pick(QUALIFIERS.replace("|:scope", "")));
const nested = fc
  .tuple(pick(":not(|:is(b, |:where(|:has(|:has(> |:has(+ |:has(~ |:nth-child(odd of "), plain)
  .map(([opening, inner]) => `${opening}${inner})`);
const selector = selectorOf(fc.oneof(pick(QUALIFIERS), nested));

const FIND = `(cases) => cases.map(([html, selectors]) => {
  const doc = new DOMParser().parseFromString(html, "text/html");
  const all = Document.prototype.querySelectorAll.bind(doc);
  const places = new Map([...all("*")].map((element, index) => [element, index]));
  const inner = all("div")[0] ?? all("*")[0];
  return selectors.map((selector) =>
    [all(selector), inner.querySelectorAll(selector)].map((found) => [...found].map((e) => places.get(e)).join()));
})`;

function find(html, selectors) {
  const doc = HTMLDocument.parse(html);
  const places = new Map(doc.querySelectorAll("*").map((element, index) => [element, index]));
  const roots = [doc, doc.querySelector("div") ?? doc.querySelector("*")];
  const placesOf = (elements) => elements.map((element) => places.get(element)).join();
  return selectors.map((text) => roots.map((root) => placesOf(root.querySelectorAll(text))));
}

describeWithChromium("selectors find what Chromium finds", () => {
  const run = useBrowserPage();

  async function compare(cases) {
    const expected = await run(FIND, cases);
    let hits = 0;
    for (const [index, [html, selectors]] of cases.entries()) {
      for (const [at, found] of find(html, selectors).entries()) {
        expect(found, `${selectors[at]} in ${html.slice(0, 900)}`).toEqual(expected[index][at]);
        if (found[0] !== "") hits++;
      }
    }
    expect(hits).toBeGreaterThan(cases.length);
  }

  it("in generated pages", async () => {
    await compare(
      fc.sample(fc.tuple(markup, fc.array(selector, { minLength: 40, maxLength: 40 })), runs(150)),
    );
  });

  it("in real pages", async () => {
    const selectors = [
      ...["a[href^=http]:not([rel])", "ul > li:nth-child(odd) a", "div:has(> img, > h2) ~ *", "p:empty"],
      ...[
        "table td:last-of-type",
        ":checked, :disabled",
        "[class*=nav] li + li",
        ".clear, .Clearfix, #footer *",
      ],
    ];
    await compare(pages.filter((_, index) => index % 16 === 0).map(({ text }) => [text(), selectors]));
  });
});
