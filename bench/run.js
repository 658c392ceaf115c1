// `npm run bench [-- SUITE...]` prints the tables of docs/performance.md.
import { cpus } from "node:os";

const SUITES = ["pages", "small", "stream", "editing", "awkward", "sgml", "fidelity"];
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !SUITES.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite "${unknown}". The suites are ${SUITES.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}\n`);
for (const name of asked.length > 0 ? asked : SUITES) (await import(`./${name}.js`)).report();
