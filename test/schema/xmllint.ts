import { spawnSync } from "node:child_process";
import { scratchFolder } from "../support/scratch.js";

export const hasXmllint = spawnSync("xmllint", ["--version"]).status === 0;

/** What xmllint has against the documents. `files` stand beside them, and `schema` may be one of those. */
export function complaintsOf(schema, documents, files = {}) {
  const named = Object.fromEntries(documents.map((document, index) => [`${index}.xml`, String(document)]));
  const { stderr } = spawnSync("xmllint", ["--nonet", "--noout", "--schema", schema, ...Object.keys(named)], {
    cwd: scratchFolder({ ...files, ...named }),
    env: { ...process.env, XML_CATALOG_FILES: "catalog.xml" },
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const lines = stderr.split("\n").filter(Boolean);
  if (lines.filter((line) => / (validates|fails to validate)$/.test(line)).length !== documents.length) {
    throw new Error(`xmllint did not judge every document: ${stderr.slice(0, 2000)}`);
  }
  return lines.filter((line) => !/ validates$|Schemas parser warning/.test(line));
}
