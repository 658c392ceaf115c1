// `npm run bench [-- SUITE...]` prints the tables of docs/performance.md. After a build, `node bench/run.js` does too.
//   --row TEXT      only the rows whose title contains the text
//   --library TEXT  only Tagwright and the peers whose name contains the text
//   --quick         one process for each figure, no memory figures, and fewer pages checked
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { session } from "./measure.js";

const SUITES = [
  "pages",
  "small",
  "stream",
  "rewrite",
  "editing",
  "awkward",
  "sgml",
  "xml",
  "fidelity",
  "jobs",
  "interop",
];
const { values, positionals: asked } = parseArgs({
  allowPositionals: true,
  options: { row: { type: "string" }, library: { type: "string" }, quick: { type: "boolean" } },
});
Object.assign(session, values);
const unknown = asked.find((name) => !SUITES.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite "${unknown}". The suites are ${SUITES.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}\n`);
for (const name of asked.length > 0 ? asked : SUITES) await (await import(`./${name}.js`)).report();
if (session.tables === 0) {
  console.error("No row was measured.");
  process.exit(2);
}
