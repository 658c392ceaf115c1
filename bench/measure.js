import { spawnSync } from "node:child_process";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";

/** What the command line asked for, and how many tables have been printed. */
export const session = { row: "", library: "", quick: false, tables: 0 };

const mentions = (title, part) => title.toLowerCase().includes(part.toLowerCase());
export const wantsRow = (title) => mentions(title, session.row);
/** Tagwright always runs, since the others are measured against it. */
export const wantsLibrary = (name) => name === "tagwright" || mentions(name, session.library);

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

/** The median milliseconds of calls that are made for a second and at least twice, after a warm-up of 1.5 seconds. */
export async function warmTime(work) {
  const call = async () => {
    const start = performance.now();
    work();
    // A native library frees its trees only when the event loop turns.
    await setImmediate();
    return performance.now() - start;
  };
  for (let spent = 0; spent < 1500; ) spent += await call();
  const times = [];
  for (let spent = 0; spent < 1000 || times.length < 2; spent += times.at(-1)) times.push(await call());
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
export function contest(names, measure, rounds = 3) {
  const results = Array.from({ length: session.quick ? 1 : rounds }, () => names.map(measure));
  return Object.fromEntries(names.map((name, index) => [name, median(results.map((round) => round[index]))]));
}

export const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(3);

export function table(title, headings, rows) {
  if (rows.length === 0) return;
  session.tables++;
  const line = (cells) =>
    `| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`;
  console.log(
    [`### ${title}`, "", line(headings), line(headings.map(() => "---")), ...rows.map(line), ""].join("\n"),
  );
}
