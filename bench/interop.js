// Load, edit through cheerio, apply and write, beside cheerio alone; and a rehype pipeline with and without our plug-in.
import { contest, inProcess, table, wantsLibrary, wantsRow } from "./measure.js";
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

/** Milliseconds of processor time for each page, once warm. A refused edit throws, and so fails the run. */
export async function cost(row, library) {
  const job = await (row in EDITS ? throughCheerio(EDITS[row], library) : throughRehype(library));
  const pages = readPages().filter((_, index) => index % 6 === 0);
  // Reading a character makes the engine join a string that it has kept in pieces.
  const run = () => pages.map((page) => job(page).charCodeAt(page.length >> 1));
  run();
  const start = process.cpuUsage();
  run();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / pages.length;
}

function compare(title, rows, peers) {
  const names = ["tagwright", ...peers].filter(wantsLibrary);
  const rowOf = (row) => [
    row,
    ...Object.values(contest(names, (name) => inProcess(import.meta.url, "cost", [row, name]), 1)),
  ];
  table(title, ["job", ...names], rows.filter(wantsRow).map(rowOf));
}

export function report() {
  compare("Through cheerio, ms a page", Object.keys(EDITS), ["cheerio", "cheerio with htmlparser2"]);
  compare("Through rehype, ms a page", ["slugs and external links"], ["rehype"]);
}
