import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { SHOWN, useBrowserPage } from "../../support/browser-page.js";
import { describeWithChromium } from "../../support/chromium.js";

const words = (text) => text.trim().split(/\s+/);
const ids = (html, selector) =>
  HTMLDocument.parse(html)
    .querySelectorAll(selector)
    .map((element) => element.getAttribute("id"))
    .join();

describe(":is() and :where()", () => {
  it("pass over what cannot be read, which adds no specificity", () => {
    const doc = HTMLDocument.parse("<style>p { color: red } :is(*, #a:nope) { color: blue }</style><p id=a>");
    expect(doc.querySelector(":is(p,:unknown)").name).toBe("p");
    expect(doc.styleSheet.declarationsFor(doc.getElement("a")).get("color").value).toBe("red");
  });

  it("do not revive the rules nested in a broken one", () => {
    const doc = HTMLDocument.parse(
      "<style>p, :nope { b { top: 0 } } p, :valid { b { left: 0 } }</style><p><b>",
    );
    expect([...doc.styleSheet.declarationsFor(doc.querySelector("b")).keys()]).toEqual(["left"]);
  });

  it.each([":is(p", ":is(p):nope", `:is(${"p ".repeat(600)})`, `${":is(".repeat(600)}p${")".repeat(600)}`])(
    "do not hide the fault of selector %#",
    (selector) => {
      expect(() => ids("<p>", selector)).toThrow(expect.objectContaining({ code: "invalid-selector" }));
    },
  );
});

it(":lang() follows an edit of the page's default language", () => {
  const doc = HTMLDocument.parse("<meta http-equiv=content-language content=it><p>");
  expect(doc.querySelector("p").matches(":lang(it)")).toBe(true);
  doc.setAttribute(doc.querySelector("meta"), "content", "fr");
  expect(doc.querySelector("p").matches(":lang(fr)")).toBe(true);
});

it("a query may use spellings that a style sheet may not", () => {
  const html = "<p id=1 lang=de-Latn-CH title=a/b><p id=2 lang=fr>";
  const selectors = [
    ':lang("de-CH")',
    ":lang(*-CH)",
    ":lang(it, fr)",
    "#2",
    "[title=a/b]",
    "p[title!='a/b']",
  ];
  expect(selectors.map((selector) => ids(html, selector))).toEqual(["1", "1", "2", "2", "1", "2"]);
});

const CLASSES =
  words(`active active-view-transition any-link autofill blank checked closed corner-present current
  decrement default defined disabled double-button empty enabled end first focus focus-visible focus-within fullscreen
  future has-slotted header horizontal host host-context hover in-range increment indeterminate interest-source
  interest-target invalid is link local-link modal muted navigation-source no-button open optional out-of-range parent
  past paused picture-in-picture placeholder-shown playing popover-open read-only required selected single-button start
  target target-after target-before target-current target-within user-invalid user-valid valid vertical visited
  window-inactive xr-overlay -webkit-any-link -webkit-autofill -webkit-drag -webkit-full-page-media -webkit-full-screen
  -webkit-full-screen-ancestor -webkit-nope -moz-focusring -ms-input-placeholder -internal-autofill-selected
  -internal-text-field after backdrop before checkmark column cue details-content file-selector-button first-letter
  first-line grammar-error interest-button marker permission-icon picker-icon placeholder scroll-marker
  scroll-marker-group search-text select-listbox selection spelling-error target-text view-transition -moz-selection
  -webkit-scrollbar chec\u212Aed HOVER`);
const FUNCTIONS =
  words(`active-view-transition-type contains cue dir has highlight host host-context is lang matches
  not part picker slotted state view-transition-group view-transition-group-children view-transition-image-pair
  view-transition-new view-transition-old where -webkit-any -moz-any -webkit-nope`);
const OTHERS =
  `::scroll-button(up); ::before:hover; ::before::marker; ::before.a; ::before p; ::selection:window-inactive;
  ::-webkit-scrollbar-thumb:hover; ::part(a):hover; :not(::before); :is(::before); :has(:has(a)); :has(:is(:has(a)));
  :is(p,$); :is(> p); :where(,); :not(a,:nope); :nth-child(2n+1); :nth-child(-n + 3 of .a); :nth-child(1 of :nope);
  :nth-child(1 of #1); :nth-child(odd of :is(:nope)); :lang("fr"); :lang(a,b); [a=b s]; [ a = "b" I ]; [a=1]; [a=]; [a!=b];
  [a|=b]; [*|a]; #1; .1a; .--; .a\\:b; .\\31 0; .a©; &; a > &; a+b; a~b; a>*`.split(/;\s+/);

describeWithChromium("selectors in Chromium", () => {
  const run = useBrowserPage();

  it("keep the same style rules alive", async () => {
    const names = [...CLASSES, ...FUNCTIONS.flatMap((name) => [`${name}(select)`, `${name}()`])];
    const selectors = [...names.flatMap((name) => [`:${name}`, `::${name}`]), ...OTHERS];
    const rules = selectors.map((selector, index) => `p,${selector}{--${index}:1}`);
    const html = `<style>${rules.join("\n")}</style><p>`;
    const applied = await run(
      `([html, selectors]) => (${SHOWN})(html, (doc) => {
        const style = getComputedStyle(doc.querySelector("p"));
        return selectors.filter((_, index) => style.getPropertyValue("--" + index) === "1");
      })`,
      [html, selectors],
    );
    const doc = HTMLDocument.parse(html);
    const winners = doc.styleSheet.declarationsFor(doc.querySelector("p"));
    expect(selectors.filter((_, index) => winners.has(`--${index}`))).toEqual(applied);
    expect(applied).toEqual(expect.arrayContaining([":invalid", ":-webkit-autofill"]));
  });

  it("agree on languages, letter case and forgiving lists", async () => {
    const html = `<meta http-equiv=content-language content=it><p id=a lang=fr xml:lang=de title=É class="É K">
      <b id=b xml:lang=de type=É></b><svg id=c xml:lang=de lang=fr type=A><g id=d lang=DE-latn-ch /></svg></p>
      <p id=É lang=fr- title=\u212A class=\u212A type=A is=x-y><font-face id=e lang=""></font-face><p id=f class="a© a:b">`;
    const selectors =
      `:lang(fr); :lang(DE); :lang(de-CH); :lang(de-Latn); :lang(it); [title="é" i]; [title="É" i];
      [title=k i]; [title*=é i]; [title^=é i]; [title$=é i]; [title~=é i]; [title|=é i]; [type=é]; [type=a]; .é; .k; #é;
      #A; .a©; :not(:defined); :is(p,:unknown); :where(b,$,); :not(:is(:nope)); :is(:not(:nope),svg); :is(); :is(>b);
      :is([title=")"],:is(,b)); :-webkit-any(b,g); :nth-child(1 of .a\\:b); :nth-child(n of [title=")"], p); & p`.split(
        /;\s+/,
      );
    const expected = await run(
      `([html, selectors]) => (${SHOWN})(html, (doc) =>
        selectors.map((selector) => [selector, [...doc.querySelectorAll(selector)].map(({ id }) => id).join()]))`,
      [html, selectors],
    );
    expect(selectors.map((selector) => [selector, ids(html, selector)])).toEqual(expected);
  });
});
