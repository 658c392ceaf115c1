import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { literal } from "../generate/literal.js";

/** What importing the library would load. The other dependencies are the command's, and stay ordinary imports. */
const COPIED = ["@csstools/css-tokenizer", "@exodus/bytes", "css-what"];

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
 * Joins the plain modules in `dist` and the library's dependencies into a few files, because Node spends most of a
 * start-up on finding and linking files. Gives the paths of the files that went in, relative to `dist`.
 */
export async function bundleForNode(dist: string, dependencies: readonly string[]): Promise<string[]> {
  const outdir = join(dist, "bundle");
  const { metafile } = await build({
    absWorkingDir: dist,
    entryPoints: { index: "index.js", node: "node/index.js", build: "build/index.js", cli: "cli/main.js" },
    outdir,
    chunkNames: "shared-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    external: dependencies.filter((name) => !COPIED.includes(name)),
    // Node reads every byte at start-up, so the layout goes. Names stay, for stack traces and `console.log`, and the
    // source maps lead to the plain modules.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 160,
    sourcemap: true,
    sourcesContent: false,
    // Node checks each regular expression literal as it reads the file, and `\p{L}` takes long to check.
    supported: { "regexp-unicode-property-escapes": false },
    plugins: [jsonAsText],
    metafile: true,
    logLevel: "warning",
  });
  chmodSync(join(outdir, "cli.js"), 0o755);
  return Object.keys(metafile.inputs);
}
