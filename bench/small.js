// Small jobs, where fixed costs show: a fragment, starting up, and rendering a table.
import { contest, inProcess, table, warmTime } from "./measure.js";
import { preact, tagwright } from "./render.js";

const FRAGMENT =
  '<li class="item"><a href="/shop/item?id=42&amp;ref=list">A <b>fine</b> teapot</a> ' +
  '<span class="price">12.50 &euro;</span><p>Holds six cups.<br>Ships in <em>two</em> days, wrapped in paper.</p></li>';

export async function fragment(library) {
  const exports = await import(library);
  const parse =
    library === "tagwright" ? (text) => exports.HTMLDocument.parseFragment(text) : exports.parseFragment;
  // The milliseconds for a thousand are the microseconds for one.
  return warmTime(() => {
    for (let count = 0; count < 1000; count++) parse(FRAGMENT);
  });
}

export async function startUp(library) {
  const start = performance.now();
  const exports = await import(library);
  (exports.HTMLDocument ?? exports).parse(`<!DOCTYPE html><title>Shop</title><ul>${FRAGMENT}</ul>`);
  return performance.now() - start;
}

export const render = async (library) => warmTime(await { preact, tagwright }[library]());

export function report() {
  const row = (title, name, peer, rounds) => {
    const times = contest(
      ["tagwright", peer],
      (library) => inProcess(import.meta.url, name, [library]),
      rounds,
    );
    return [title, times.tagwright, peer, times[peer], times[peer] / times.tagwright];
  };
  table(
    "Small jobs",
    ["work", "Tagwright", "peer", "its time", "Tagwright is this many times as fast"],
    [
      row(`a ${FRAGMENT.length}-byte fragment to a tree, µs`, "fragment", "parse5", 5),
      row("import and first parse in a new process, ms", "startUp", "parse5", 21),
      row("build and render a 1,000-row table, ms", "render", "preact", 5),
    ],
  );
}
