// The streaming rewriter beside html-rewriter-wasm, from bytes to bytes, and a gigabyte in a capped heap.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { contest, inProcess, median, memoryInUse, table, wantsRow } from "./measure.js";

const require = createRequire(import.meta.url);
const CHUNK = 65_536;
const SIZE = 1e9;
const HEAP_CAP = 64;

const setRel = (rewriter) =>
  rewriter.on("a", { element: (link) => void link.setAttribute("rel", "noopener") });
const remove = (it) => void it.remove();

const JOBS = {
  "set `rel` on every link": [setRel],
  "the same, as streams of 64 kB chunks": [setRel, "streams"],
  "remove scripts and comments": [
    (rewriter) => rewriter.on("script", { element: remove }).onDocument({ comments: remove }),
  ],
  "read all text": [(rewriter) => rewriter.onDocument({ text: (chunk) => void chunk.text })],
  "no handlers": [(rewriter) => rewriter],
};

const chunksOf = (page) =>
  Array.from({ length: Math.ceil(page.length / CHUNK) }, (_, at) =>
    page.subarray(at * CHUNK, (at + 1) * CHUNK),
  );

/** Each gives a function that rewrites one page, and gives the length of the result. */
const LIBRARIES = {
  async tagwright(register, streams) {
    const rewriter = register(new (await import("tagwright/rewrite")).HTMLRewriter());
    if (!streams) return (page) => rewriter.transform(page).length;
    return async (page) => {
      let length = 0;
      for await (const chunk of rewriter.transform(ReadableStream.from(chunksOf(page))))
        length += chunk.length;
      return length;
    };
  },
  // Its output is only counted, and it takes its chunks without a stream around them.
  "html-rewriter-wasm": (register, streams) => {
    const { HTMLRewriter } = require("html-rewriter-wasm");
    return async (page) => {
      let length = 0;
      const rewriter = new HTMLRewriter((chunk) => {
        length += chunk.length;
      });
      register(rewriter);
      for (const chunk of streams ? chunksOf(page) : [page]) await rewriter.write(chunk);
      await rewriter.end();
      rewriter.free();
      return length;
    };
  },
};

/** Megabytes for each second of processor time over the real pages, after three rounds to warm up. */
export async function speed(library, job) {
  const folder = join(dirname(require.resolve("htmlparser-benchmark/package.json")), "files");
  const pages = readdirSync(folder).map((name) => readFileSync(join(folder, name)));
  const size = pages.reduce((sum, page) => sum + page.length, 0);
  const rewrite = await LIBRARIES[library](...JOBS[job]);
  const speeds = [];
  for (let round = 0; round < 6; round++) {
    const start = process.cpuUsage();
    for (const page of pages) await rewrite(page);
    const { user, system } = process.cpuUsage(start);
    speeds.push(size / (user + system));
  }
  return median(speeds.slice(3));
}

export async function gigabyte() {
  const rewriter = setRel(new (await import("tagwright/rewrite")).HTMLRewriter());
  const words = "Some <i>text</i> about the café, which goes on for as long as a paragraph does. ".repeat(4);
  const bytes = Buffer.from(
    `<tr><td class=name><a href="/x?a=1&amp;b=2">Café</a><td><p>${words}\r\n`.repeat(160),
  );
  const inUse = [];
  function* chunks() {
    yield Buffer.from("<meta charset=utf-8><table>");
    for (let sent = 0; sent < SIZE; sent += bytes.length) {
      // The cut falls inside a character.
      yield* [bytes.subarray(0, 48), bytes.subarray(48)];
      if (inUse.length === 0 && sent > SIZE / 10) inUse.push(memoryInUse() / 1e6);
    }
    inUse.push(memoryInUse() / 1e6);
  }
  const start = performance.now();
  let length = 0;
  for await (const chunk of rewriter.transform(ReadableStream.from(chunks()))) length += chunk.length;
  return [length / 1e6, SIZE / 1000 / (performance.now() - start), ...inUse];
}

export function report() {
  const names = Object.keys(LIBRARIES);
  table(
    "Rewriting the real pages from bytes to bytes, in MB/s",
    ["job", ...names, "ratio"],
    Object.keys(JOBS)
      .filter(wantsRow)
      .map((job) => {
        const [ours, theirs] = Object.values(
          contest(names, (name) => inProcess(import.meta.url, "speed", [name, job])),
        );
        return [job, ours, theirs, ours / theirs];
      }),
  );
  table(
    `Rewriting under a ${HEAP_CAP} MB heap cap`,
    ["input", "MB out", "MB/s", "MB in use after 100 MB", "MB in use after 1 GB"],
    ["1 GB"]
      .filter(wantsRow)
      .map((title) => [
        title,
        ...inProcess(import.meta.url, "gigabyte", [], [`--max-old-space-size=${HEAP_CAP}`]),
      ]),
  );
}
