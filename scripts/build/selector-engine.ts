// css-select imports all of domutils for its default adapter, and with that a serializer and a table of entities. We
// always pass our own adapter, but no bundler can know that. So the package has a copy of css-select without them.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { build, type Plugin } from "esbuild";

const withoutDefaultAdapter: Plugin = {
  name: "without-default-adapter",
  setup(build) {
    build.onResolve({ filter: /^domutils$/ }, ({ path }) => ({ path, namespace: "left-out" }));
    build.onLoad({ filter: /./, namespace: "left-out" }, () => ({ contents: "export {};" }));
  },
};

/** Writes the copy, and points the plain modules at it. Gives the files that went in, relative to `dist`. */
export async function trimSelectorEngine(dist: string): Promise<string[]> {
  const copy = join(dist, "vendor/css-select.js");
  for (const name of readdirSync(dist, { recursive: true, encoding: "utf8" })) {
    if (!name.endsWith(".js")) continue;
    const file = join(dist, name);
    const code = readFileSync(file, "utf8");
    const path = relative(dirname(file), copy).replaceAll(sep, "/");
    const changed = code.replace(/^(import .* from )"css-select";$/gm, `$1"${path}";`);
    if (changed !== code) writeFileSync(file, changed);
  }
  const { metafile } = await build({
    absWorkingDir: dist,
    stdin: { contents: 'export { compile } from "css-select";', resolveDir: dist },
    outfile: copy,
    bundle: true,
    format: "esm",
    external: ["css-what"],
    plugins: [withoutDefaultAdapter],
    metafile: true,
    logLevel: "warning",
  });
  return Object.keys(metafile.inputs);
}
