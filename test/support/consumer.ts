import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "./scratch.js";

export const project = fileURLToPath(new URL("../..", import.meta.url));

/** A user's folder, with `files`, copies of examples/ and dtds/, and the built package installed. */
export function consumerFolder(files = {}) {
  const folder = scratchFolder({ "package.json": '{ "type": "module" }', ...files });
  for (const name of ["examples", "dtds"])
    cpSync(join(project, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(project, join(folder, "node_modules/tagwright"));
  for (const name of ["cheerio", "unified", "rehype-slug", "rehype-sanitize"])
    symlinkSync(join(project, "node_modules", name), join(folder, "node_modules", name));
  symlinkSync(join(project, "dist/bundle/cli.js"), join(folder, "node_modules/.bin/tagwright"));
  return folder;
}

/** Runs a program in such a folder, and gives its `status`, `stdout` and `stderr`. */
export function runIn(folder, program, ...args) {
  const PATH = join(folder, "node_modules/.bin") + delimiter + process.env.PATH;
  const env = { ...process.env, PATH, FORCE_COLOR: undefined };
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, env, encoding: "utf8" });
  return { status, stdout, stderr };
}

export const runNode = (folder, ...args) => runIn(folder, process.execPath, ...args);
