import { type Dirent, existsSync, readdirSync } from "node:fs";
import { posix, resolve, sep } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { UsageError } from "../../errors.js";
import { innerEndingOf } from "../../node/template-output.js";
import { claimedEndings } from "../../parser/internal.js";
import { plural } from "../terminal.js";
import { IgnoreRules } from "./gitignore.js";
import { markupEndingOf } from "./languages.js";
import { wayTo } from "./repository.js";

export interface SearchOptions {
  readonly heedsGitignore: boolean;
  /** Hears of a folder that cannot be read. The search goes on. */
  onError(error: unknown): void;
  /** Hears of the markup files that a folder does not stand for. */
  onPassedOver(message: string): void;
}

/** The pages and templates in a folder and below it. */
export function pagesIn(folder: string, options: SearchOptions): string[] {
  const base = withSlashes(folder).replace(/\/*$/, "/");
  const endings = claimedEndings();
  const isPage = (name: string): boolean =>
    endings.some((ending) => name.toLowerCase().endsWith(ending)) && innerEndingOf(name) === "";
  const others = new Map<string, number>();
  const leave = (name: string): void => {
    const ending = markupEndingOf(name);
    if (ending !== "") others.set(ending, (others.get(ending) ?? 0) + 1);
  };
  try {
    return search(base, "**/*", "holds no .html or .htm file, and no template", options, isPage, leave);
  } finally {
    if (others.size > 0) options.onPassedOver(passedOver(base, others));
  }
}

function passedOver(base: string, counts: ReadonlyMap<string, number>): string {
  const sorted = [...counts].sort(([a, many], [b, more]) => more - many || (a < b ? -1 : 1));
  const total = sorted.reduce((sum, [, count]) => sum + count, 0);
  const list = sorted.map(([ending, count]) => `${count.toLocaleString("en")} ${ending}`).join(", ");
  return `passed over ${plural(total, "markup file")} (${list}); a glob takes them, as in "${base}**/*${sorted[0][0]}"`;
}

/** The files that a glob matches, or null if it is a plain name. */
export function filesMatching(glob: string, options: SearchOptions): string[] | null {
  const parts = withSlashes(glob).split("/");
  let base = "";
  // A folder such as `[id]` or `old (2)` only looks like a pattern.
  while (parts.length > 1 && (!isDynamicPattern(parts[0] || ".") || existsSync(base + parts[0]))) {
    base += `${parts.shift()}/`;
  }
  const pattern = parts.join("/");
  if (pattern === "" || !isDynamicPattern(pattern)) return null;
  return search(base, pattern, "matches no file", options);
}

/**
 * `base` is empty or ends in `/`. It is taken as the user named it: only what lies below it is passed over. `leave`
 * hears of each file that is passed over only because `takes` refuses it.
 */
function search(
  base: string,
  pattern: string,
  ifNone: string,
  options: SearchOptions,
  takes?: (name: string) => boolean,
  leave?: (name: string) => void,
): string[] {
  const spelledOut = new Set(pattern.split(/[/{},]/));
  const rulesByWay = new Map<string, IgnoreRules>();
  let ignoredSome = false;

  function rulesIn(way: string): IgnoreRules {
    const rules =
      rulesByWay.get(way) ??
      (way === "." ? IgnoreRules.of(base || ".") : rulesIn(posix.dirname(way)).inside(posix.basename(way)));
    rulesByWay.set(way, rules);
    return rules;
  }

  function isWanted(entry: Dirent, way: string): boolean {
    const { name } = entry;
    const isFolder = entry.isDirectory();
    if (isFolder && (name.startsWith(".") || name === "node_modules") && !spelledOut.has(name)) return false;
    if (!isFolder && name.startsWith(".") && !posix.basename(pattern).startsWith(".")) return false;
    const ignored = options.heedsGitignore && rulesIn(way).ignores(name, isFolder);
    if (!isFolder && takes?.(name) === false) {
      if (!ignored && entry.isFile()) leave?.(name);
      return false;
    }
    ignoredSome ||= ignored;
    return !ignored;
  }

  // The glob library lists folders through this, so it never enters one that is passed over, and hides no error.
  const cwd = resolve(base).replaceAll("\\", "/");
  function list(folder: string): Dirent[] {
    const way = unmasked(wayTo(folder, cwd));
    try {
      const entries = readdirSync(base + way || ".", { withFileTypes: true });
      return entries
        .filter((entry) => isWanted(entry, way || "."))
        .map((entry) => Object.assign(entry, { name: masked(entry.name) }));
    } catch (error) {
      options.onError(error);
      return [];
    }
  }

  const fs = { readdirSync: list as unknown as typeof readdirSync };
  const found = existsSync(base || ".")
    ? globSync(pattern, { cwd, fs, dot: true, expandDirectories: false, followSymbolicLinks: false })
    : [];
  if (found.length > 0)
    return found
      .map(unmasked)
      .sort()
      .map((way) => (base === "./" ? way : base + way));
  const hint = ignoredSome ? " outside what .gitignore names; --no-ignore looks there too" : "";
  throw new UsageError("no-input", ifNone + hint);
}

/** The glob library matches no line end, so it gets those in a form that no real name can have. */
function masked(name: string): string {
  return name.replace(/[\n\r\u2028\u2029]/g, (end) => `\0${end.charCodeAt(0)};`);
}

function unmasked(way: string): string {
  return way.replace(/\0(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));
}

function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}
