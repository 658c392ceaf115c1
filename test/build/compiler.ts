import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "../support/scratch.js";

const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
const project = fileURLToPath(new URL("../..", import.meta.url));

/** Type-checks `files` as a strict project that imports "tagwright/build". */
export function typeCheck(files, flags = []) {
  const compilerOptions = {
    target: "ES2022",
    module: "NodeNext",
    lib: ["ES2023"],
    types: ["node"],
    typeRoots: [join(project, "node_modules/@types")],
    paths: { "tagwright/build": [join(project, "src/build/index.ts")] },
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  };
  const cwd = scratchFolder({
    ...files,
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  const { stdout } = spawnSync(process.execPath, [tsc, "--pretty", "false", ...flags], {
    cwd,
    encoding: "utf8",
  });
  const reports = [...stdout.matchAll(/^(?:(\S+)\((\d+),\d+\): )?error TS\d+: (.*(?:\n {2}.*)*)/gm)];
  // Faults in the package's own source are for `npm run typecheck` to find.
  const errors = reports
    .map(([, file, line, message]) => ({ file, line: Number(line), message }))
    .filter(({ file }) => !file?.includes("/src/"));
  return { errors, stdout };
}

/** The error, or `null`, of each statement. They are checked together after a preamble of one line. */
export function errorsOf(preamble, statements, files = {}) {
  const { errors } = typeCheck({ ...files, "cases.ts": [preamble, ...statements].join("\n") });
  const stray = errors.find(({ file, line }) => file !== "cases.ts" || line === 1);
  if (stray) throw new Error(`${stray.file}:${stray.line}: ${stray.message}`);
  return Object.fromEntries(
    statements.map((statement, index) => [
      statement,
      errors.find(({ line }) => line === index + 2)?.message ?? null,
    ]),
  );
}
