// The real pages of `htmlparser-benchmark`: callbacks, trees, an edit of every link, and memory.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { contest, inProcess, memoryInUse, table, warmTime } from "./measure.js";

const folder = join(
  dirname(createRequire(import.meta.url).resolve("htmlparser-benchmark/package.json")),
  "files",
);
export const readPages = () => readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
const bytesOf = (pages) => pages.reduce((sum, page) => sum + Buffer.byteLength(page), 0);

/** Handlers add to this, so that what they read cannot be optimized away. */
export let total = 0;
const readText = (text) => {
  total += text.charCodeAt(text.length - 1);
};
const readValue = (value) => {
  total += value?.length ?? 0;
};
const count = () => {
  total++;
};

/** For each kind of work and each library, a function that loads the library and gives its work on one page. */
const WORK = {
  callbacks: {
    async tagwright() {
      const { parse } = await import("tagwright");
      const handleStartTag = (tag) => readValue(tag.attributes.get("href"));
      return (page) => parse(page, { handleStartTag, handleEndTag: count, handleText: readText });
    },
    async htmlparser2() {
      const { Parser } = await import("htmlparser2");
      const onopentag = (_name, attributes) => readValue(attributes.href);
      return (page) => new Parser({ onopentag, onclosetag: count, ontext: readText }).end(page);
    },
  },
  tree: {
    async tagwright() {
      const { HTMLDocument } = await import("tagwright");
      return (page) => {
        const doc = HTMLDocument.parse(page);
        total += doc.getParagraphElement(doc.length >> 1).startOffset;
        return doc;
      };
    },
    html5parser: async () => (await import("html5parser")).parse,
    "node-html-parser": async () => (await import("node-html-parser")).parse,
    htmlparser2: async () => (await import("htmlparser2")).parseDocument,
    async parse5() {
      const { parse } = await import("parse5");
      return (page) => parse(page, { scriptingEnabled: false });
    },
  },
  edit: {
    async tagwright() {
      const { HTMLDocument } = await import("tagwright");
      return (page) => {
        const doc = HTMLDocument.parse(page);
        for (const link of doc.querySelectorAll("a")) doc.setAttribute(link, "rel", "nofollow");
        readText(doc.toHTML());
      };
    },
    async cheerio() {
      const { load } = await import("cheerio");
      return (page) => {
        const $ = load(page, { scriptingEnabled: false });
        $("a").attr("rel", "nofollow");
        readText($.html());
      };
    },
  },
};

export async function speed(kind, library) {
  const work = await WORK[kind][library]();
  const pages = readPages();
  const milliseconds = warmTime(() => {
    for (const page of pages) work(page);
  });
  return bytesOf(pages) / 1000 / milliseconds;
}

/** What the trees of all pages keep alive, their source included, over the size of the files. */
export async function memory(library) {
  const work = await WORK.tree[library]();
  work("<p>warm &amp; ready");
  const before = memoryInUse();
  const trees = readPages().map((page) => work(page));
  const held = memoryInUse() - before;
  total += trees.length;
  return held / bytesOf(readPages());
}

export function report() {
  const titles = { callbacks: "callbacks", tree: "tree", edit: "load, set `rel` on every link, write" };
  const rows = Object.entries(WORK).flatMap(([kind, libraries]) => {
    const speeds = contest(Object.keys(libraries), (name) =>
      inProcess(import.meta.url, "speed", [kind, name]),
    );
    return Object.entries(speeds).map(([name, value]) => [
      titles[kind],
      name,
      value,
      name === "tagwright" ? "" : speeds.tagwright / value,
      kind === "tree" ? inProcess(import.meta.url, "memory", [name]) : "",
    ]);
  });
  table(
    "Real pages",
    ["work", "library", "MB/s", "Tagwright is this many times as fast", "memory, times the source"],
    rows,
  );
}
