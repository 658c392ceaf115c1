import { DTDError } from "../error.js";
import type { GivenDeclaration } from "../resolver.js";
import { internalEntity, type Tables } from "../tables.js";
import { assemble, type Overrides, syntaxOf } from "./assembly.js";
import { expandEntityText } from "./literals.js";
import { type Environment, Scanner } from "./scanner.js";
import { followDeclaration } from "./sgml-declaration.js";
import { SubsetReader } from "./subset.js";

export interface LoadOptions extends Environment, Overrides {
  /** The text's name in errors. */
  readonly source: string;
  /** The location that system identifiers in the text are relative to. */
  readonly base?: string | undefined;
  /** An SGML declaration to read the text under, unless that begins with its own. */
  readonly declaration?: GivenDeclaration | undefined;
}

/** Reads DTD text. In an extension, the inherited DTD takes the place of one that a DOCTYPE names. */
export function load(text: string, options: LoadOptions): Tables {
  const scanner = new Scanner(text, options.source, options.base, options);
  const { declaration } = options;
  if (declaration !== undefined && !/^\s*<!SGML/i.test(text)) {
    const place = { source: declaration.location, line: 1, column: 1 };
    followDeclaration(scanner, declaration.text, () => place, declaration.isOwn);
  }
  new SubsetReader(scanner, options.inherited === undefined).read();
  if (syntaxOf(scanner.definitions, options.inherited, options) === "html") flattenEntities(scanner);
  return assemble(scanner.definitions, options.inherited, options);
}

/** A browser never parses an entity's text again, so the references in it are replaced now. */
function flattenEntities(scanner: Scanner): void {
  const { entities, entityPlaces } = scanner.definitions;
  for (const [name, place] of entityPlaces) {
    const entity = entities.get(name);
    if (entity?.type !== "text" || !entity.text?.includes("&")) continue;
    try {
      entities.set(name, internalEntity(name, "cdata", expandEntityText(scanner, entity.text)));
    } catch (error) {
      throw error instanceof DTDError ? new DTDError(error.code, error.reason, place()) : error;
    }
  }
}
