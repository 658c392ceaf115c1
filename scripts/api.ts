// Rewrites the reports in api/, after a change to the public interface that is meant.
import { writeFileSync } from "node:fs";
import { describeInterface, REPORTS } from "./build/api-report.js";

for (const { report, declarations } of REPORTS) {
  writeFileSync(new URL(`../${report}`, import.meta.url), describeInterface(declarations));
}
