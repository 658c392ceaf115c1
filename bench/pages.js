// The real pages of `htmlparser-benchmark`: callbacks, trees, edits, and memory.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { seen, touch, WORK } from "./contestants.js";
import {
  contest,
  inProcess,
  memoryInUse,
  session,
  table,
  wantsLibrary,
  wantsRow,
  warmTime,
} from "./measure.js";

const folder = join(
  dirname(createRequire(import.meta.url).resolve("htmlparser-benchmark/package.json")),
  "files",
);
export const readPages = () => readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
const bytesOf = (pages) => pages.reduce((sum, page) => sum + Buffer.byteLength(page), 0);

export async function speed(kind, library) {
  const work = await WORK[kind].libraries[library]();
  const run = WORK[kind].done ? (page) => touch(work(page)) : work;
  const pages = readPages();
  const milliseconds = await warmTime(() => {
    for (const page of pages) run(page);
  });
  return bytesOf(pages) / 1000 / milliseconds;
}

/** What the trees of all pages keep alive once read, their source included, over the size of the files. */
export async function memory(library) {
  const work = await WORK.tree.libraries[library]();
  work("<p>warm &amp; ready");
  const before = memoryInUse();
  const trees = readPages().map((page) => work(page));
  const held = memoryInUse() - before;
  seen.sum += trees.length;
  return held / bytesOf(readPages());
}

/** Parsers differ a little on broken markup, and those that do not decode references read more characters. */
const isAbout = (value, expected) => value >= 0.9 * expected && value <= 1.25 * expected;

/** Gives a function that says whether a reader saw about as many attributes and characters as parse5 does. */
async function readingCheck(work) {
  const reference = await WORK.tree.libraries.parse5();
  const amounts = (read, page) => {
    Object.assign(seen, { attributes: 0, characters: 0 });
    read(page);
    return { ...seen };
  };
  return (page) => {
    const [actual, expected] = [amounts(work, page), amounts(reference, page)];
    return isAbout(actual.attributes, expected.attributes) && isAbout(actual.characters, expected.characters);
  };
}

/** Gives a function that says whether an editor's output, read by parse5, has the edit and still has its links. */
async function editingCheck(work, done) {
  const { parse } = await import("parse5");
  const elementsIn = (node) =>
    (node.childNodes ?? []).flatMap((child) => (child.tagName ? [child, ...elementsIn(child)] : []));
  const addresses = (elements) =>
    new Set(
      elements
        .filter(({ tagName }) => tagName === "a")
        .map(({ attrs }) => attrs.find(({ name }) => name === "href")?.value),
    ).size;
  return (page) => {
    // With scripting on, as domparser-rs has no other way to read a `noscript`.
    const [before, after] = [page, work(page)].map((text) =>
      elementsIn(parse(text, { scriptingEnabled: true })),
    );
    return done(before, after) && addresses(after) === addresses(before);
  };
}

/** On how many pages a library really does the work, of those checked: one in every `step`. */
export async function check(kind, library, step) {
  const { libraries, done } = WORK[kind];
  const work = await libraries[library]();
  const passes = await (done ? editingCheck(work, done) : readingCheck(work));
  const pages = readPages().filter((_page, index) => index % step === 0);
  const passed = pages.filter(passes).length;
  if (passed < 0.9 * pages.length)
    throw new Error(`${library} does the work on only ${passed} of ${pages.length} pages`);
  return `${passed} of ${pages.length}`;
}

export function report() {
  const call = (name, ...args) => inProcess(import.meta.url, name, args);
  const rows = Object.entries(WORK).flatMap(([kind, { title, libraries }]) => {
    if (!wantsRow(title)) return [];
    const speeds = contest(Object.keys(libraries).filter(wantsLibrary), (name) => call("speed", kind, name));
    return Object.entries(speeds).map(([name, value]) => [
      title,
      name,
      value,
      name === "tagwright" ? "" : speeds.tagwright / value,
      // The tree of domparser-rs is in native memory, which Node does not count.
      kind === "tree" && name !== "domparser-rs" && !session.quick ? call("memory", name) : "",
      call("check", kind, name, session.quick ? 8 : 1),
    ]);
  });
  table(
    "Real pages",
    [
      "work",
      "library",
      "MB/s",
      "Tagwright is this many times as fast",
      "memory, times the source",
      "pages done",
    ],
    rows,
  );
}
