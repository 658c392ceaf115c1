import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { describe, expect, it } from "vitest";

interface Layout {
  /** From the bottom up. A file may import values from its own layer and those before it, and types from any. */
  readonly layers: readonly string[];
  /** The other files that may stand in the folder itself. They are above every layer. */
  readonly entries: readonly string[];
  /** Whether code outside the folder may import only the entry files. */
  readonly closed?: boolean;
}

type Layouts = Readonly<Record<string, Layout>>;
/** The text of each file, by its path. */
type Sources = Readonly<Record<string, string>>;

const LAYOUTS: Layouts = {
  src: {
    layers: [
      ...["errors.ts", "dtd", "parser", "markup", "rewrite", "document"],
      ...["xpath", "interop", "build", "schema", "node", "cli"],
    ],
    entries: ["index.ts"],
  },
  "src/parser": {
    layers: [
      ...["input", "output", "detection", "decoding", "grammar", "tokenizer", "code", "sgml", "xml"],
      ...["structure", "inference", "recovery", "engine", "driver", "validation"],
    ],
    entries: ["index.ts", "internal.ts"],
    closed: true,
  },
  "src/document": {
    layers: [
      ...["model", "source", "nodes", "layout", "template", "page", "query", "css", "format"],
      ...["elements", "state", "reading", "reparse", "gate", "edit", "public"],
    ],
    entries: ["index.ts", "internal.ts"],
    closed: true,
  },
};

/** No file in these, or in a folder that has a row above, may be in a circle of value imports. */
const WITHOUT_CIRCLES = "dtd markup rewrite xpath interop build schema node cli"
  .split(" ")
  .map((name) => `src/${name}`);

// `import { type A }` counts as a value import, since it still loads the module.
const IMPORT = /(?:^(?:import|export) (type )?(?:[\w\s{},*$]+ from )?|\bimport\()"(\.[^"]*)\.js"/gm;

function importsOf(file: string, sources: Sources): { target: string; value: boolean }[] {
  return [...(sources[file] ?? "").matchAll(IMPORT)].map(([, type, path]) => ({
    target: posix.join(posix.dirname(file), `${path}.ts`),
    value: type === undefined,
  }));
}

function* layerFaults(folder: string, layout: Layout, sources: Sources): Generator<string> {
  const { layers, entries, closed } = layout;
  const partOf = (file: string): string | null =>
    file.startsWith(`${folder}/`) ? file.slice(folder.length + 1).split("/")[0] : null;
  const rank = (part: string): number => (entries.includes(part) ? layers.length : layers.indexOf(part));
  for (const file of Object.keys(sources)) {
    const from = partOf(file);
    if (from !== null && rank(from) < 0) yield `${file} is in no layer, and is no entry file`;
    for (const { target, value } of importsOf(file, sources)) {
      const to = partOf(target);
      if (to === null) continue;
      if (from === null && closed && !entries.includes(to)) yield `${file} bypasses the door to ${target}`;
      if (from !== null && value && rank(to) > rank(from)) yield `${file} imports upward from ${target}`;
    }
  }
}

function* circles(folders: readonly string[], sources: Sources): Generator<string> {
  const seen = new Set<string>();
  function* visit(file: string, path: readonly string[]): Generator<string> {
    if (path.includes(file)) yield `circle: ${[...path.slice(path.indexOf(file)), file].join(" → ")}`;
    if (seen.has(file) || !folders.some((folder) => file.startsWith(`${folder}/`))) return;
    seen.add(file);
    for (const { target, value } of importsOf(file, sources))
      if (value) yield* visit(target, [...path, file]);
  }
  for (const file of Object.keys(sources)) yield* visit(file, []);
}

function faultsOf(layouts: Layouts, sources: Sources): string[] {
  const layered = Object.keys(layouts).filter((folder) => folder !== "src");
  return [
    ...Object.entries(layouts).flatMap(([folder, layout]) => [...layerFaults(folder, layout, sources)]),
    ...circles([...WITHOUT_CIRCLES, ...layered], sources),
  ];
}

describe("the layers", () => {
  it("hold in the source", () => {
    const project = new URL("../../", import.meta.url);
    const files = readdirSync(new URL("src", project), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => `src/${name.replaceAll(sep, "/")}`);
    const sources = Object.fromEntries(
      files.map((file) => [file, readFileSync(new URL(file, project), "utf8")]),
    );
    expect(importsOf("src/parser/internal.ts", sources)).not.toEqual([]);
    expect(faultsOf(LAYOUTS, sources)).toEqual([]);
  });

  const layouts: Layouts = { lib: { layers: ["low", "high"], entries: ["index.ts"], closed: true } };

  it("allow values to be imported downward, types upward, and entry files from outside", () => {
    const sources = {
      "app.ts": 'import { b } from "./lib/index.js";',
      "lib/index.ts": 'export * from "./high/b.js";',
      "lib/high/b.ts": 'import { a } from "../low/a.js";',
      "lib/low/a.ts": 'import type { B } from "../high/b.js";',
    };
    expect(faultsOf(layouts, sources)).toEqual([]);
  });

  it.each<[string, Sources]>([
    [
      "lib/low/a.ts imports upward from lib/high/b.ts",
      { "lib/low/a.ts": 'import {\n  b,\n} from "../high/b.js";' },
    ],
    ["lib/low/a.ts imports upward from lib/index.ts", { "lib/low/a.ts": 'await import("../index.js");' }],
    ["lib/stray.ts is in no layer, and is no entry file", { "lib/stray.ts": "" }],
    ["lib/other/c.ts is in no layer, and is no entry file", { "lib/other/c.ts": "" }],
    ["app.ts bypasses the door to lib/low/a.ts", { "app.ts": 'import type { A } from "./lib/low/a.js";' }],
    [
      "circle: lib/low/a.ts → lib/low/b.ts → lib/low/a.ts",
      { "lib/low/a.ts": 'import "./b.js";', "lib/low/b.ts": 'export { a } from "./a.js";' },
    ],
  ])("report that %s", (fault, sources) => {
    expect(faultsOf(layouts, sources)).toEqual([fault]);
  });
});
