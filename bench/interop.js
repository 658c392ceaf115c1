// Load, edit through cheerio, apply and write, beside cheerio alone; and a rehype pipeline with and without our plug-in.
import { inProcess, table, wantsLibrary, wantsRow, warmTime } from "./measure.js";
import { readPages } from "./pages.js";

const EDITS = {
  "no edit": () => {},
  "set `rel` on external links": ($) => $("a[href^=http]").attr("rel", "external"),
  "add to the head and the body": ($) => $("head, body").append("<script src=/a.js></script>"),
  "remove scripts": ($) => $("script").remove(),
  "wrap headings": ($) => $("h1, h2, h3").wrap("<header></header>"),
  "move scripts to the end": ($) => $("script[src]").appendTo("body"),
};

async function throughCheerio(edit, library) {
  const { load } = await import("cheerio");
  if (library === "tagwright") {
    const { HTMLDocument } = await import("tagwright");
    const { applyTree, toDomHandler } = await import("tagwright/interop");
    return (page) => {
      const doc = HTMLDocument.parse(page);
      const dom = toDomHandler(doc);
      edit(load(dom));
      applyTree(doc, dom);
      return doc.toHTML();
    };
  }
  const options = library === "cheerio" ? {} : { xml: { xmlMode: false } };
  return (page) => {
    const $ = load(page, options);
    edit($);
    return $.html();
  };
}

async function throughRehype(library) {
  const plugIn = async (name) => (await import(name)).default;
  const { unified } = await import("unified");
  const ends = library === "tagwright" ? ["tagwright/interop"] : ["rehype-parse", "rehype-stringify"];
  const names = [...ends, "rehype-slug", "rehype-external-links"];
  const processor = unified().use(await Promise.all(names.map(plugIn)));
  return (page) => String(processor.processSync(page));
}

/** For each row, milliseconds a page, on a third of the pages. A refused edit throws, and so fails the run. */
export async function costs(rows, library) {
  const pages = readPages().filter((_, index) => index % 3 === 0);
  const times = [];
  for (const row of rows) {
    const job = await (row in EDITS ? throughCheerio(EDITS[row], library) : throughRehype(library));
    // Reading a character makes the engine join a string that it has kept in pieces.
    times.push(
      (await warmTime(() => pages.map((page) => job(page).charCodeAt(page.length >> 1)))) / pages.length,
    );
  }
  return times;
}

function compare(title, all, peers) {
  const rows = all.filter(wantsRow);
  const names = rows.length === 0 ? [] : ["tagwright", ...peers].filter(wantsLibrary);
  const columns = names.map((name) => inProcess(import.meta.url, "costs", [rows, name]));
  table(
    title,
    ["job", ...names],
    rows.map((row, at) => [row, ...columns.map((column) => column[at])]),
  );
}

export function report() {
  compare("Through cheerio, ms a page", Object.keys(EDITS), ["cheerio", "cheerio with htmlparser2"]);
  compare("Through rehype, ms a page", ["slugs and external links"], ["rehype"]);
}
