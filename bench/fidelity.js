// Not speed: on how many real pages each library nests elements as a browser does, and gives the page back.
import { load } from "cheerio";
import { DomUtils, parseDocument } from "htmlparser2";
import { parse, serialize } from "parse5";
import { HTMLDocument } from "tagwright";
import { table } from "./measure.js";
import { readPages } from "./pages.js";

/** The nesting of elements as a string. Tags that only some parsers imply are left out, in their favour. */
function nesting(node) {
  const name = (node.tagName ?? (node.type === "element" ? node.name : "")).toLowerCase();
  const inside = ((node.content ?? node).childNodes ?? []).map(nesting).join("");
  return ["", "html", "head", "body", "tbody"].includes(name) ? inside : `${name}(${inside})`;
}

const options = { scriptingEnabled: false };

/** Each gives the tree of a page and the page written again. */
const LIBRARIES = {
  tagwright: (page, doc = HTMLDocument.parse(page)) => [doc, doc.toHTML()],
  parse5: (page, doc = parse(page, options)) => [doc, serialize(doc, options)],
  htmlparser2: (page, doc = parseDocument(page)) => [doc, DomUtils.getOuterHTML(doc)],
  cheerio: (page, $ = load(page, options)) => [$.root()[0], $.html()],
};

export function report() {
  const pages = readPages();
  const expected = pages.map((page) => nesting(parse(page, options)));
  const rows = Object.entries(LIBRARIES).map(([name, read]) => {
    let nested = 0;
    let unchanged = 0;
    for (const [index, page] of pages.entries()) {
      const [tree, written] = read(page);
      if (nesting(tree) === expected[index]) nested++;
      if (written === page) unchanged++;
    }
    return [name, String(nested), String(unchanged)];
  });
  table(
    `Fidelity on ${pages.length} pages`,
    ["library", "nested as by parse5", "written back unchanged"],
    rows,
  );
}
