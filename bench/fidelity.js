// Not speed: on how many real pages each library nests elements as Chromium does, and gives the page back.
import { load } from "cheerio";
import { DOMParser } from "domparser-rs";
import { DomUtils, parseDocument } from "htmlparser2";
import { parse, serialize } from "parse5";
import { HTMLDocument } from "tagwright";
import { table, wantsLibrary, wantsRow } from "./measure.js";
import { readPages } from "./pages.js";
import { support } from "./support.js";

/** The nesting of elements as a string. Tags that only some parsers imply are left out, in their favour. */
function nesting(node) {
  // In a browser, a form's controls hide its properties by their names.
  const get = (key) =>
    globalThis.Element && node instanceof Element ? Reflect.get(Element.prototype, key, node) : node[key];
  const name = (get("tagName") ?? (node.type === "element" ? node.name : "")).toLowerCase();
  const children = (name === "template" ? node.content?.childNodes : undefined) ?? get("childNodes") ?? [];
  const inside = [...children].map(nesting).join("");
  return ["", "html", "head", "body", "tbody"].includes(name) ? inside : `${name}(${inside})`;
}

const options = { scriptingEnabled: false };

/** Each gives the tree of a page and the page written again. */
const LIBRARIES = {
  tagwright: (page, doc = HTMLDocument.parse(page)) => [doc, doc.toHTML()],
  parse5: (page, doc = parse(page, options)) => [doc, serialize(doc, options)],
  htmlparser2: (page, doc = parseDocument(page)) => [doc, DomUtils.getOuterHTML(doc)],
  cheerio: (page, $ = load(page, options)) => [$.root()[0], $.html()],
  "domparser-rs": (page, doc = new DOMParser().parseFromString(page, "text/html")) => [doc, doc.outerHTML],
};

/** Chromium's nesting of each page, with scripting off and on. */
async function inChromium(pages) {
  const browser = await (await support("scripting-browser")).openScriptingBrowser();
  try {
    const nest = await browser.define(`(page) => {
      ${nesting}
      return { off: nesting(new DOMParser().parseFromString(page, "text/html")), on: nesting(read(page)) };
    }`);
    const nestings = [];
    for (const page of pages) nestings.push(await nest(page));
    return nestings;
  } finally {
    await browser.close();
  }
}

export async function report() {
  const names = Object.keys(LIBRARIES).filter(wantsRow).filter(wantsLibrary);
  if (names.length === 0) return;
  const pages = readPages();
  const expected = await inChromium(pages);
  const rows = names.map((name) => {
    // domparser-rs always reads a `noscript` as a browser that runs scripts does.
    const scripting = name === "domparser-rs" ? "on" : "off";
    let nested = 0;
    let unchanged = 0;
    for (const [index, page] of pages.entries()) {
      const [tree, written] = LIBRARIES[name](page);
      if (nesting(tree) === expected[index][scripting]) nested++;
      if (written === page) unchanged++;
    }
    return [name, String(nested), String(unchanged)];
  });
  table(
    `Fidelity on ${pages.length} pages`,
    ["library", "nested as in Chromium", "written back unchanged"],
    rows,
  );
}
