// Builds dist/: plain modules with their types, for bundlers, and in dist/bundle/ the same code for Node.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { lazyDependencies } from "./build/lazy-dependencies.js";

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
  rmSync(join(draft, "cli"), { recursive: true, force: true });

  // Node spends most of a start-up on finding and linking files, so it gets few of them.
  await build({
    absWorkingDir: project,
    entryPoints: {
      index: "src/index.ts",
      node: "src/node/index.ts",
      build: "src/build/index.ts",
      cli: "src/cli/main.ts",
    },
    outdir: join(draft, "bundle"),
    chunkNames: "shared-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    // Names stay, for stack traces and `console.log`.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 160,
    plugins: [lazyDependencies(Object.keys(manifest.dependencies))],
    logLevel: "warning",
  });
  chmodSync(join(draft, "bundle/cli.js"), 0o755);
  chmodSync(draft, 0o755);
  rmSync(join(project, "dist"), { recursive: true, force: true });
  renameSync(draft, join(project, "dist"));
} finally {
  rmSync(draft, { recursive: true, force: true });
}
