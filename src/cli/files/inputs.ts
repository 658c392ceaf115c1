import { type Stats, statSync } from "node:fs";
import type { SearchOptions } from "./search.js";

export const STANDARD_INPUT = "-";

/** What a command line names. */
export interface Inputs {
  readonly paths: readonly string[];
  /** Those that a folder or a glob gave. */
  readonly found: ReadonlySet<string>;
  /** Whether it could be more than one file, so that the output has the same form however many are found. */
  readonly many: boolean;
}

/** The files that one argument stands for, or null if it is to be opened as it is. A real name is never a glob. */
export async function filesFor(name: string, options: SearchOptions): Promise<string[] | null> {
  if (name === STANDARD_INPUT) return null;
  const entry = entryAt(name);
  if (entry !== null && !entry.isDirectory()) return null;
  // A run over named files starts sooner without the libraries for globs.
  const { filesMatching, pagesIn } = await import("./search.js");
  const files = entry === null ? filesMatching(name, options) : pagesIn(name, options);
  return files?.map((file) => (file === STANDARD_INPUT ? `./${file}` : file)) ?? null;
}

/** Why a name cannot be opened is told when it is read. */
function entryAt(name: string): Stats | null {
  try {
    return statSync(name);
  } catch {
    return null;
  }
}
