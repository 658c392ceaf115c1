import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

export interface Bundle {
  readonly code: string;
  readonly minified: number;
  readonly gzipped: number;
  /** The files that have code in it, relative to the project. */
  readonly modules: readonly string[];
}

/** Bundles a program that imports the built package, as a user would for a browser. */
export function bundleForBrowser(program: string): Bundle {
  const project = fileURLToPath(new URL("../..", import.meta.url));
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: program, resolveDir: project },
    absWorkingDir: project,
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    metafile: true,
    write: false,
  });
  const [{ text, contents }] = outputFiles;
  const [{ inputs }] = Object.values(metafile.outputs);
  const modules = Object.keys(inputs).filter((name) => inputs[name].bytesInOutput > 0);
  return { code: text, minified: contents.length, gzipped: gzipSync(contents, { level: 9 }).length, modules };
}
