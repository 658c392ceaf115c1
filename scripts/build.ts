// Builds dist/: plain modules with their types, for bundlers, and in dist/bundle/ the same code for Node.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundleForNode } from "./build/node-bundle.js";
import { writeNotices } from "./build/notices.js";

const project = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(project, "package.json"), "utf8"));
const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));

// The draft takes the place of dist/ in one step, so that a failed build leaves the last good one.
const draft = mkdtempSync(join(project, "dist-"));
try {
  execFileSync(process.execPath, [join(typescript, "bin/tsc"), "--noCheck", "--outDir", draft], {
    cwd: project,
    stdio: "inherit",
  });
  const bundled = await bundleForNode(draft, Object.keys(manifest.dependencies));
  writeNotices(draft, bundled);
  chmodSync(draft, 0o755);
  rmSync(join(project, "dist"), { recursive: true, force: true });
  renameSync(draft, join(project, "dist"));
} finally {
  rmSync(draft, { recursive: true, force: true });
}
