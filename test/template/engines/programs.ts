// The engines that are programs of their own. Each takes a whole batch of templates in one run.

import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Debian's own, which is the one that sees Debian's packages. */
const PYTHON = "/usr/bin/python3";

export const hasPHP = () => spawnSync("php", ["--version"]).status === 0;

/** The folder of Django's package, or null. */
export function djangoFolder() {
  const { status, stdout } = spawnSync(PYTHON, ["-c", "import django; print(django.__path__[0])"]);
  return status === 0 ? String(stdout).trim() : null;
}

/** Runs one of the scripts in this folder, which read JSON and write JSON. */
export function runScript(name, input) {
  const path = fileURLToPath(new URL(name, import.meta.url));
  const options = { input: JSON.stringify(input), maxBuffer: 2 ** 30, encoding: "utf8" };
  const [program, ...flags] = name.endsWith(".php") ? ["php", "-d", "short_open_tag=1"] : [PYTHON];
  return JSON.parse(execFileSync(program, [...flags, path], options));
}
