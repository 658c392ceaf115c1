// The cost of edits as the document grows.
import { contest, inProcess, table, time, wantsRow } from "./measure.js";

const BLOCK =
  '<div class="item"><h2>Heading</h2><p>Some text with <b>bold</b> and a <a href="/x">link</a>.</p></div>\n';
const EDITS = 2000;

/** Spreads the numbers 0, 1, 2... over a range, in an order that jumps about. */
const scatter = (index, length) => Math.floor(((index * 0.618033988749895) % 1) * length);

/** Each gives the edit to repeat, which takes its number. */
const REPEATED = {
  "typing at one place": (doc, paragraphs) => {
    const { startOffset } = paragraphs[paragraphs.length >> 1];
    return (index) => doc.insertString(startOffset + 3 + index, "x");
  },
  "a markup edit nearby": (doc, paragraphs) => (index) =>
    doc.setInnerHTML(paragraphs[(paragraphs.length >> 1) + (index % 20)], `Edit <i>${index}</i>`),
  "typing at scattered places": (doc, paragraphs) => (index) =>
    doc.insertString(paragraphs[scatter(index, paragraphs.length)].startOffset + 3, "x"),
  "scattered markup edits": (doc, paragraphs) => (index) =>
    doc.insertAfterEnd(paragraphs[scatter(index, paragraphs.length)], "<p>New <i>text</i></p>"),
};

const SWEEPS = {
  "`setAttribute` on every element": (doc) =>
    doc.querySelectorAll("*").map((each) => () => doc.setAttribute(each, "lang", "en")),
  "`insertBeforeEnd` on every element": (doc) =>
    doc.querySelectorAll("body *").map((each) => () => doc.insertBeforeEnd(each, "<i>x</i>")),
};

async function load(megabytes) {
  const { HTMLDocument } = await import("tagwright");
  return HTMLDocument.parse(`<!DOCTYPE html><body>${BLOCK.repeat((megabytes * 1e6) / BLOCK.length)}</body>`);
}

export async function repeated(name, megabytes) {
  const run = (doc) => {
    const edit = REPEATED[name](doc, doc.querySelectorAll("p"));
    edit(0);
    globalThis.gc();
    return time(() => {
      for (let index = 1; index <= EDITS; index++) edit(index);
    });
  };
  run(await load(0.1));
  return (run(await load(megabytes)) * 1000) / EDITS;
}

export async function sweep(name, backward, megabytes) {
  const edits = SWEEPS[name](await load(megabytes));
  if (backward) edits.reverse();
  return time(() => {
    for (const edit of edits) edit();
  });
}

export function report() {
  const row = (title, name, args, rounds) => {
    if (!wantsRow(title)) return null;
    const times = contest([1, 10], (size) => inProcess(import.meta.url, name, [...args, size]), rounds);
    return [title, times[1], times[10], times[10] / times[1]];
  };
  table(
    "Edits",
    ["work", "in 1 MB", "in 10 MB", "ratio"],
    [
      ...Object.keys(REPEATED).map((name) => row(`${name}, µs each`, "repeated", [name], 3)),
      ...Object.keys(SWEEPS).flatMap((name) => [
        row(`${name}, forward, ms`, "sweep", [name, false], 1),
        row(`${name}, backward, ms`, "sweep", [name, true], 1),
      ]),
    ].filter(Boolean),
  );
}
