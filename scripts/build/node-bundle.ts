import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { literal } from "../generate/literal.js";
import { withoutDefaultAdapter } from "./selector-engine.js";

/** What importing the library would load. The other dependencies are the command's, and stay ordinary imports. */
const COPIED = ["@csstools/css-tokenizer", "@exodus/bytes", "css-select", "css-what"];

/** Node skips over a string faster than over the same data as code, and most programs never need these tables. */
const jsonAsText: Plugin = {
  name: "json-as-text",
  setup(build) {
    build.onLoad({ filter: /\.json$/ }, ({ path }) => ({
      contents: `module.exports = JSON.parse(${literal(JSON.stringify(JSON.parse(readFileSync(path, "utf8"))))});`,
    }));
  },
};

/**
 * Joins the code and the library's dependencies into a few files, because Node spends most of a start-up on finding
 * and linking files. Gives the paths of the files that went in.
 */
export async function bundleForNode(project: string, outdir: string): Promise<string[]> {
  const { dependencies } = JSON.parse(readFileSync(join(project, "package.json"), "utf8"));
  const { metafile } = await build({
    absWorkingDir: project,
    entryPoints: {
      index: "src/index.ts",
      node: "src/node/index.ts",
      build: "src/build/index.ts",
      cli: "src/cli/main.ts",
    },
    outdir,
    chunkNames: "shared-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    external: Object.keys(dependencies).filter((name) => !COPIED.includes(name)),
    plugins: [withoutDefaultAdapter, jsonAsText],
    metafile: true,
    logLevel: "warning",
  });
  chmodSync(join(outdir, "cli.js"), 0o755);
  return Object.keys(metafile.inputs);
}
