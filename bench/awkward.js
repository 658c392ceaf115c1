// Input that makes parsers quadratic, at two sizes: ten times the input should cost about ten times as much.
import { figure, inProcess, median, memoryInUse, table, time, wantsRow } from "./measure.js";

const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

/** The smaller count, the input for a count, and the size of the chunks if it is streamed. */
const CASES = {
  "unclosed `div`": [10_000, (n) => "<div>x".repeat(n)],
  "unclosed `b`, all different": [10_000, (n) => numbered(n, (id) => `<b id=${id}>x`)],
  "unclosed tables": [4000, (n) => "<table><tr><td>x".repeat(n)],
  "stray end tags under a deep stack": [
    10_000,
    (n) => `<i><p><x-a><table><td>${"<span>".repeat(n)}${"</i></x-a></li></h1></div>".repeat(n)}`,
  ],
  "list items under a deep stack": [
    10_000,
    (n) => `<li><p><button>${"<span>".repeat(n)}${"<li></li>".repeat(n)}`,
  ],
  "attributes on one tag": [10_000, (n) => `<p ${numbered(n, (id) => `a${id}="x" `)}>`],
  "distinct unknown names": [10_000, (n) => numbered(n, (id) => `<x-${id}>x</x-${id}>`)],
  "a comment in 16-character chunks": [100_000, (n) => `<!--${"a > b -- c".repeat(n)}-->`, 16],
  "a script in 16-character chunks": [100_000, (n) => `<script>${"a > b </ c".repeat(n)}</script>`, 16],
  "an attribute in 16-character chunks": [100_000, (n) => `<p title="${"a > b ' c ".repeat(n)}">`, 16],
  "a run of `<`": [500_000, (n) => "<".repeat(n)],
  "a run of `&`": [500_000, (n) => "&".repeat(n)],
  "repeated `<b><p>x</b>y</p>`": [10_000, (n) => "<b><p>x</b>y</p>".repeat(n)],
  "repeated `<b><i>x</b>y</i>`": [10_000, (n) => "<b><i>x</b>y</i>".repeat(n)],
  "repeated `<a><div>x`": [10_000, (n) => "<a><div>x".repeat(n)],
  "text loose in a table": [10_000, (n) => `<table>${"<tr>x<b>y</b>".repeat(n)}`],
  "table rows": [10_000, (n) => `<table>${"<tr><td>a<td>b<td>c".repeat(n)}`],
};

export async function measure(name, scale) {
  const { HTMLDocument } = await import("tagwright");
  const [count, make, chunkSize] = CASES[name];
  const input = make(count * scale);
  function* chunks() {
    for (let at = 0; at < input.length; at += chunkSize) yield input.slice(at, at + chunkSize);
  }
  const times = [];
  let held = 0;
  for (let round = 0; round < 5; round++) {
    const before = memoryInUse();
    const start = performance.now();
    const doc = chunkSize ? await HTMLDocument.load(chunks()) : HTMLDocument.parse(input);
    times.push(performance.now() - start + time(() => doc.length));
    if (round === 0) held = memoryInUse() - before;
    if (doc.toHTML() !== input) throw new Error(`${name} did not come back as it was`);
  }
  return { count: count * scale, milliseconds: median(times), megabytes: held / 1e6 };
}

export function report() {
  const rows = Object.keys(CASES)
    .filter(wantsRow)
    .map((name) => {
      const [small, large] = [1, 10].map((scale) => inProcess(import.meta.url, "measure", [name, scale]));
      const pair = (key) => `${figure(small[key])} → ${figure(large[key])}`;
      return [name, small.count, pair("milliseconds"), pair("megabytes")];
    });
  table("Awkward input to a document, at n and 10n", ["input", "n", "ms", "MB held"], rows);
}
