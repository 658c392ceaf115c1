import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type Plugin } from "esbuild";
import { minify } from "terser";
import { literal } from "../generate/literal.js";
import { SIDE_ENTRIES } from "./entries.js";

/** What importing the library would load. The other dependencies are the command's, and stay ordinary imports. */
const COPIED = ["@exodus/bytes"];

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
    entryPoints: {
      index: "index.js",
      cli: "cli/main.js",
      ...Object.fromEntries(SIDE_ENTRIES.map((name) => [name, `${name}/index.js`])),
    },
    outdir,
    chunkNames: "shared-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    external: dependencies.filter((name) => !COPIED.includes(name)),
    minifySyntax: true,
    sourcemap: true,
    sourcesContent: false,
    // Node checks each regular expression literal as it reads the file, and `\p{L}` takes long to check.
    supported: { "regexp-unicode-property-escapes": false },
    plugins: [jsonAsText],
    metafile: true,
    logLevel: "warning",
  });
  for (const name of readdirSync(outdir)) if (name.endsWith(".js")) await shorten(join(outdir, name));
  chmodSync(join(outdir, "cli.js"), 0o755);
  return Object.keys(metafile.inputs);
}

/**
 * Node reads every byte at start-up, so layout goes and local variables get short names. Functions and classes keep
 * theirs, for stack traces and `console.log`, which esbuild can do only at a cost at run time.
 */
async function shorten(file: string): Promise<void> {
  const { code, map } = await minify(restoreClassNames(readFileSync(file, "utf8")), {
    module: true,
    compress: false,
    mangle: { module: false, toplevel: false, keep_fnames: true, keep_classnames: true },
    format: { ascii_only: true, max_line_len: 160, comments: false },
    sourceMap: { content: readFileSync(`${file}.map`, "utf8"), url: `${basename(file)}.map` },
  });
  if (code === undefined || typeof map !== "string") throw new Error(`terser gave nothing for ${file}`);
  writeFileSync(file, code);
  writeFileSync(`${file}.map`, map);
}

/** esbuild calls a class `_Name` if it refers to itself. A space replaces the underscore, so the map stays right. */
function restoreClassNames(code: string): string {
  const renamed = new Set([...code.matchAll(/\b(\w+) = class _\1\b/g)].map(([, name]) => name));
  return code.replace(/\b_(\w+)/g, (word, name) => (renamed.has(name) ? ` ${name}` : word));
}
