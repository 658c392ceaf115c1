// Writes dtds/html5-entities.ent, and compiles dtds/ into src/dtd/generated/.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { TagwrightError } from "../src/errors.js";
import { html5EntitySet } from "./generate/entity-set.js";
import { compileFolder } from "./generate/folder.js";

const project = fileURLToPath(new URL("..", import.meta.url));

/** Replaces a file in one step, so that a test run or a watcher never sees half of it. */
function update(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, text);
  renameSync(draft, path);
}

try {
  update(join(project, "dtds/html5-entities.ent"), html5EntitySet());
  update(join(project, "src/dtd/generated/compiled.ts"), compileFolder(join(project, "dtds")));
} catch (error) {
  if (!(error instanceof TagwrightError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
