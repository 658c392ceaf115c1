import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";

/** The top of the Git working tree that holds a folder, which is given by its real path. */
export function repositoryOf(folder: string): string | null {
  for (let at = folder; ; at = dirname(at)) {
    if (existsSync(join(at, ".git"))) return at;
    if (dirname(at) === at) return null;
  }
}

/** The way from a folder to a path, as Git spells it: with `/` on every system. */
export function wayTo(path: string, from: string): string {
  return relative(from, path).replaceAll(sep, "/");
}

/** Whether such a way leaves its folder. On Windows, the way to another drive is absolute. */
export function leadsOutside(way: string): boolean {
  return way === ".." || way.startsWith("../") || isAbsolute(way);
}
