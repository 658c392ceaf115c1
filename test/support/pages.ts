import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const manifest = createRequire(import.meta.url).resolve("htmlparser-benchmark/package.json");
const folder = join(dirname(manifest), "files");

/** The real pages of the `htmlparser-benchmark` package, read on demand. */
export const pages = readdirSync(folder)
  .sort()
  .map((name) => ({
    name,
    bytes: () => readFileSync(join(folder, name)),
    text: () => readFileSync(join(folder, name), "utf8"),
  }));
