import fc from "fast-check";
import { parse } from "parse5";
import { describe, expect, it } from "vitest";
import { html, lazy, raw, tags } from "../../src/build/index.js";
import { useBrowserPage } from "../support/browser-page.js";
import { describeWithChromium } from "../support/chromium.js";
import { runs } from "../support/runs.js";
import { Tally } from "../support/tally.js";
import { refusalOf } from "./refusal.js";

/** Renders `source` with a value for each `$`. */
function fill(source, ...values) {
  const strings = source.split("$");
  return String(html(Object.assign(strings, { raw: strings }), ...values));
}

describe("a value after SVG or MathML", () => {
  it.each([
    "<svg><foreignObject><script/>$</script>",
    "<svg><desc><style/>$</style>",
    "<svg><title><script/></title>$</script>",
    "<math><mi><script/>$</script>",
    "<math><annotation-xml encoding=TEXT/HTML><script/>$</script>",
    "<svg><p><script/>$</script>",
    "<svg><font size=1><script/>$</script>",
    "<svg></p><script/>$</script>",
    "<div><svg></div><script/>$</script>",
    "<svg></div><script/>$</script>",
    "<svg><script><!--</script>-->$</script></svg>",
    "<svg><script><![CDATA[</script>]]>$</script></svg>",
    "<svg><script><script></script>$</script></svg>",
    "<svg><p><![CDATA[><script>]]>$</script>",
    "<svg><desc><![CDATA[><script>]]>$</script>",
    '<noscript><a title="</noscript><script>">$</script>',
  ])("is refused in %s", (source) => {
    expect(refusalOf(() => fill(source, "go()"))).toBe("unsafe-place");
  });

  it.each([
    "<svg><foreignObject></foreignObject><script/>$</svg>",
    "<math><annotation-xml><style/>$",
    "<math><mi><mglyph><style/>$",
    "<svg><font><style/>$",
    "<svg><style><![CDATA[a>b{}]]></style><title>$</title></svg>",
    '<noscript><img alt="$"></noscript>',
  ])("is taken in %s", (source) => {
    expect(fill(source, "<")).toBe(source.replace("$", "&lt;"));
  });

  it("is judged by the markup that came before it", () => {
    const source = "<svg>$<script/>$</script></svg>";
    for (const breakout of [tags.p(), [tags.g(), raw("<br>")], lazy(() => html`</svg>`)]) {
      expect(refusalOf(() => fill(source, breakout, "go()"))).toBe("unsafe-place");
    }
    expect(fill("<svg>$<script/>$</svg>", [tags.g(), "&"], "<")).toBe("<svg><g></g>&amp;<script/>&lt;</svg>");
  });

  it("is not left to a script that the template opens", () => {
    expect(refusalOf(() => html`<svg><foreignObject><script/>`)).toBe("unfinished-template");
  });
});

describe("a data: URL of a document", () => {
  const urls = [
    ...["data:image/svg+xml,x", "data:text/xml,x", "data:application/xml;base64,eA==", "data:text/xsl,x"],
    ...["\x01 DaTa: Image/SVG+XML ;a=b,x", "da\tta:application/rss+x\nml,x", "data:multipart/related,x"],
  ];

  it.each([
    ...["iframe src", "frame src", "embed src", "object data", "a href", "area href", "a xlink:href"],
    ...["form action", "input formaction", "use href", "set to", "base href", "script src"],
  ])("is refused in %s", (place) => {
    const [element, attribute] = place.split(" ");
    const template = `<${element.toUpperCase()} ${attribute}="$$"></${element}>`;
    for (const url of urls) {
      expect(refusalOf(() => fill(template, url.slice(0, 9), url.slice(9)))).toBe("unsafe-url");
      if (element in tags) expect(refusalOf(() => tags[element]({ [attribute]: url }))).toBe("unsafe-url");
    }
  });

  it.each(["img src", "image href", "feImage xlink:href", "link href", "video poster", "input src"])(
    "is kept in %s",
    (place) => {
      const [element, attribute] = place.split(" ");
      const expected = `<${place}="${urls[0]}">`;
      expect(fill(`<${place}=$>`, urls[0])).toBe(expected);
      expect(String(tags[element]({ [attribute]: urls[0] }))).toContain(expected);
    },
  );

  it("is not seen in other data, unless that is a script", () => {
    expect(fill("<embed src=$>", "data:text/plain,a/xml")).toBe('<embed src="data:text/plain,a/xml">');
    expect(refusalOf(() => tags.script({ src: "data:,go()" }))).toBe("unsafe-url");
  });
});

const pick = (text) => fc.constantFrom(...text.split("|"));
const nesting = pick(
  "<svg>|<svg>|<math>|</svg>|</math>|<foreignObject>|</foreignObject>|<desc>|<mi>|</mi>|<mglyph>|<g>|<g/>|" +
    "<annotation-xml>|<annotation-xml encoding=text/html>|<p>|</p>|</br>|<font>|<font color=a>|<div>|</div>|" +
    "<b>|</b>|<table>|<td>|</td>|<template>|</template>|<noscript>|</noscript>|$",
);
const trap = pick(
  '<script/>|<style/>|<title/>|<textarea/>|<xmp/>|<script>|<style>|<title>|<![CDATA[>|<!--|<a id="|<a id=$>|' +
    '</script>|</style>|</title>|</noscript>|]]>|-->|">',
);
const closing = pick('|</script>|</style>|</title>|</textarea>|</xmp>|]]>|">|--></script></style>');
const upTo = (item, maxLength) => fc.array(item, { maxLength }).map((items) => items.join(""));
const cases = fc.record({
  source: fc
    .tuple(pick("<svg>|<math>|"), upTo(nesting, 4), upTo(trap, 3), upTo(nesting, 1), closing)
    .map(([root, before, traps, after, end]) => `${root}${before}${traps}${after}$${end}`),
  first: fc.option(pick("<p></p>|<g></g>|</svg>"), { freq: 2 }),
  around: pick("<body>|<div>|<table><tr><td>"),
});

const VALUE = "value x=1";

/** The page for a case, or `null` if the template is refused. */
function pageFor({ source, first, around }, tally) {
  const values = source.match(/\$/g).map(() => VALUE);
  if (first !== null && values.length > 1) values[0] = raw(first);
  let page = null;
  tally.refuses("template", () => {
    page = around + fill(source, ...values);
  });
  return page;
}

/** The places, other than text and the whole of an `id`, at which parse5 finds the value. */
function strayValues(node) {
  const holds = (text) => text?.includes("value") ?? false;
  const isCode = /^(?:script|style|xmp)$/.test(node.parentNode?.nodeName);
  const attributes = (node.attrs ?? []).filter(({ name, value }) => holds(name + value) && value !== VALUE);
  return [
    ...(holds(node.nodeName) || holds(node.data) || (isCode && holds(node.value)) ? [node.nodeName] : []),
    ...attributes.filter(({ name }) => name !== "id").map(({ name }) => name),
    ...((node.content ?? node).childNodes ?? []).flatMap(strayValues),
  ];
}

it("no template lets a value into code, a comment or a tag, as parse5 reads it", () => {
  const tally = new Tally({ strict: true });
  const property = fc.property(cases, (example) => {
    const page = pageFor(example, tally);
    if (page === null) return;
    for (const scriptingEnabled of [false, true]) {
      expect(strayValues(parse(page, { scriptingEnabled })), page).toEqual([]);
    }
  });
  fc.assert(property, runs(750));
  tally.expectAtMost(0.5);
});

describeWithChromium("templates in Chromium", () => {
  const run = useBrowserPage();
  const UNSAFE = `(pages) => pages.filter((page) => {
    const all = [...new DOMParser().parseFromString(page, "text/html").querySelectorAll("*")];
    return all.some((e) => e.hasAttribute("x") || (/^(script|style)$/.test(e.localName) &&
      [...e.childNodes].some((node) => node.data?.includes("value"))));
  })`;

  it("let no value into code or a tag", async () => {
    const tally = new Tally({ strict: true });
    const pages = fc.sample(cases, runs(500)).flatMap((example) => pageFor(example, tally) ?? []);
    const unsafe = `<svg><foreignObject><script/>${VALUE}</script>`;
    expect(await run(UNSAFE, [...pages, unsafe])).toEqual([unsafe]);
    tally.expectAtMost(0.5);
  });
});
