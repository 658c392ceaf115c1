import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Milliseconds that one call takes. */
export function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median milliseconds of warm calls, made for about a second and at least five times. */
export function warmTime(work) {
  for (let spent = 0, calls = 0; spent < 400 || calls < 2; calls++) spent += time(work);
  const times = [];
  for (let spent = 0; spent < 1000 || times.length < 5; spent += times.at(-1)) times.push(time(work));
  return median(times);
}

/** Bytes in use on the heap, in array buffers and in external strings, after a full collection. */
export function memoryInUse() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Calls an export of a benchmark module in a process of its own, and gives its result. */
export function inProcess(module, name, args = [], flags = []) {
  const worker = fileURLToPath(new URL("worker.js", import.meta.url));
  const command = ["--expose-gc", ...flags, worker, module, name, JSON.stringify(args)];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  if (status !== 0) throw new Error(`${module} ${name} ${args.join(" ")} failed:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Each contender's median over some rounds. They take turns, so that a slow spell hits all alike. */
export function contest(names, measure, rounds = 5) {
  const results = Array.from({ length: rounds }, () => names.map(measure));
  return Object.fromEntries(names.map((name, index) => [name, median(results.map((round) => round[index]))]));
}

export const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(3);

export function table(title, headings, rows) {
  const line = (cells) =>
    `| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`;
  console.log(
    [`### ${title}`, "", line(headings), line(headings.map(() => "---")), ...rows.map(line), ""].join("\n"),
  );
}
