import { foreignContent } from "parse5";
import { describe, expect, it } from "vitest";
import { namesIn, startState, TEXT } from "../../src/dtd/automaton.js";
import { DTD } from "../../src/dtd/index.js";
import { describeWithChromium, launchChromium } from "../support/chromium.js";

const SVG = "http://www.w3.org/2000/svg";
const MATHML = "http://www.w3.org/1998/Math/MathML";

const dtd = DTD.get("html5");
const words = (text) => text.split(/\s+/).filter(Boolean).sort();
const namesOf = (test) =>
  dtd.elements
    .filter(test)
    .map(({ name }) => name)
    .sort();
const inNamespace = (uri) => dtd.elements.filter(({ namespace }) => namespace === uri);
const hasCapital = (name) => name !== name.toLowerCase();

function allows(parent, children) {
  let state = startState(dtd.getElement(parent));
  for (const child of children.split(" ").filter(Boolean)) state = state?.next(child === '"' ? TEXT : child);
  return state?.canEnd ?? false;
}

describe("the html5 DTD", () => {
  const EMPTY =
    "area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr";

  it("knows which elements are empty and which hold raw text", () => {
    expect(namesOf(({ content }) => content === "EMPTY")).toEqual(words(EMPTY));
    expect(namesOf(({ content }) => content === "CDATA")).toEqual(
      words("iframe noembed noframes plaintext script style xmp"),
    );
    expect(namesOf(({ content }) => content === "RCDATA")).toEqual(["textarea", "title"]);
  });

  it("lets the tags be left out that the standard does", () => {
    expect(namesOf(({ omitStart }) => omitStart)).toEqual(words("html head body colgroup tbody"));
    expect(namesOf(({ omitEnd }) => omitEnd)).toEqual(
      words(`${EMPTY} html head body p li dd dt rb rp rt rtc optgroup option
        caption colgroup thead tbody tfoot tr td th`),
    );
  });

  it("declares every element that it names, and has a place for every one that it declares", () => {
    const named = dtd.elements
      .filter(({ content }) => content !== "ANY")
      .flatMap((element) => [...namesIn(element), ...element.exclusions]);
    expect([...new Set(["html", ...named])].sort()).toEqual([TEXT, ...namesOf(() => true)].sort());
  });

  it.each([
    ["html", "head body", "body head"],
    ["head", "meta title link base", "title meta title"],
    ["table", "caption colgroup thead tbody script tbody tfoot", "tbody caption"],
    ["dl", "dt dt dd template dt dd", "dt dd dt"],
    ["dl", "div div", "div dt dd"],
    ["details", 'summary " p', "p"],
    ["picture", "source source img", "img source"],
    ["video", 'source track "', "track source"],
    ["hgroup", "p h1 p", "h1 h2"],
    ["select", "button option hr optgroup", "option button"],
    ["p", '" b svg:svg math:math custom-element', "div"],
    ["ul", "li script li", '"'],
    ["math:mfrac", "math:mi math:mrow", "math:mi"],
  ])("lets %s hold [%s] but not [%s]", (parent, valid, invalid) => {
    expect([allows(parent, valid), allows(parent, invalid)]).toEqual([true, false]);
  });

  it("gives every element the global attributes", () => {
    const lacking = namesOf(
      ({ attributes }) => !["id", "class", "role", "onclick"].every((n) => attributes.has(n)),
    );
    expect(lacking).toEqual([]);
  });

  it("supplies no attribute values, since a browser's tree has none", () => {
    expect(namesOf(({ attributes }) => [...attributes.values()].some((a) => a.defaultValue))).toEqual([]);
  });

  it("has capitals in exactly the SVG names that browsers adjust", () => {
    const adjusted = new Set([...foreignContent.SVG_TAG_NAMES_ADJUSTMENT_MAP.values(), "feDropShadow"]);
    const declared = inNamespace(SVG).map(({ localName }) => localName);
    expect(declared.filter(hasCapital).sort()).toEqual([...adjusted].sort());
  });

  it.each([
    [SVG, foreignContent.adjustTokenSVGAttrs, 58],
    [MATHML, foreignContent.adjustTokenMathMLAttrs, 1],
  ])("spells the attributes of %s as browsers adjust them", (uri, adjust, count) => {
    const names = [...new Set(inNamespace(uri).flatMap(({ attributes }) => [...attributes.keys()]))];
    const token = { attrs: names.map((name) => ({ name: name.toLowerCase() })) };
    adjust(token);
    expect(token.attrs.map(({ name }) => name)).toEqual(names);
    expect(names.filter(hasCapital)).toHaveLength(count);
  });
});

describeWithChromium("the html5 DTD beside Chromium", () => {
  it("declares no HTML element that is unknown there, but for the obsolete ones", async () => {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      const unknown = await page.evaluate(
        (names) => names.filter((name) => document.createElement(name) instanceof HTMLUnknownElement),
        namesOf(({ name }) => !name.includes(":")),
      );
      expect(unknown).toEqual(
        words("applet bgsound blink command isindex keygen menuitem multicol nextid spacer"),
      );
    } finally {
      await browser.close();
    }
  });
});
