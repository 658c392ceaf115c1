import type { Tables } from "../tables.js";
import { assemble, type Overrides } from "./assembly.js";
import { type Environment, Scanner } from "./scanner.js";
import { SubsetReader } from "./subset.js";

export interface LoadOptions extends Environment, Overrides {
  /** The text's name in errors. */
  readonly source: string;
  /** The location that system identifiers in the text are relative to. */
  readonly base?: string | undefined;
}

/** Reads DTD text. In an extension, the inherited DTD takes the place of one that a DOCTYPE names. */
export function load(text: string, options: LoadOptions): Tables {
  const scanner = new Scanner(text, options.source, options.base, options);
  new SubsetReader(scanner, options.inherited === undefined).read();
  return assemble(scanner.definitions, options.inherited, options);
}
