// Small jobs, where fixed costs show: a fragment, starting up, and rendering a table.
import { contest, inProcess, table, wantsLibrary, wantsRow, warmTime } from "./measure.js";
import { preact, tagwright } from "./render.js";

const FRAGMENT =
  '<li class="item"><a href="/shop/item?id=42&amp;ref=list">A <b>fine</b> teapot</a> ' +
  '<span class="price">12.50 &euro;</span><p>Holds six cups.<br>Ships in <em>two</em> days, wrapped in paper.</p></li>';

const nativeParser = ({ DOMParser }) => {
  const parser = new DOMParser();
  return (text) => parser.parseFromString(text, "text/html");
};

const FRAGMENT_PARSERS = {
  tagwright:
    ({ HTMLDocument }) =>
    (text) =>
      HTMLDocument.parseFragment(text),
  parse5: ({ parseFragment }) => parseFragment,
  "domparser-rs": nativeParser,
};

const PAGE_PARSERS = {
  tagwright:
    ({ HTMLDocument }) =>
    (text) =>
      HTMLDocument.parse(text),
  parse5: ({ parse }) => parse,
  "domparser-rs": nativeParser,
};

export async function fragment(library) {
  const parse = FRAGMENT_PARSERS[library](await import(library));
  // The milliseconds for a thousand are the microseconds for one.
  return warmTime(() => {
    for (let count = 0; count < 1000; count++) parse(FRAGMENT);
  });
}

export async function startUp(library) {
  const start = performance.now();
  const parse = PAGE_PARSERS[library](await import(library));
  parse(`<!DOCTYPE html><title>Shop</title><ul>${FRAGMENT}</ul>`);
  return performance.now() - start;
}

export const render = async (library) => warmTime(await { preact, tagwright }[library]());

export function report() {
  const rows = (title, name, allPeers, rounds) => {
    const peers = allPeers.filter(wantsLibrary);
    if (!wantsRow(title) || peers.length === 0) return [];
    const times = contest(
      ["tagwright", ...peers],
      (library) => inProcess(import.meta.url, name, [library]),
      rounds,
    );
    return peers.map((peer) => [title, times.tagwright, peer, times[peer], times[peer] / times.tagwright]);
  };
  table(
    "Small jobs",
    ["work", "Tagwright", "peer", "its time", "Tagwright is this many times as fast"],
    [
      ...rows(`a ${FRAGMENT.length}-byte fragment to a tree, µs`, "fragment", ["parse5", "domparser-rs"], 5),
      ...rows("import and first parse in a new process, ms", "startUp", ["parse5", "domparser-rs"], 21),
      ...rows("build and render a 1,000-row table, ms", "render", ["preact"], 5),
    ],
  );
}
