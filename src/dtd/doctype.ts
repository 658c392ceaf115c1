import type { EntityDeclaration, Syntax } from "./declarations.js";
import { DTD } from "./dtd.js";
import type { DTDLimits } from "./limits.js";
import { askResolver, withoutTextDeclaration } from "./loader/scanner.js";
import type { GivenDeclaration, Resolver } from "./resolver.js";

export interface DoctypeOptions {
  /** The DTD to lay the internal subset over, in place of the one that the DOCTYPE names. */
  readonly over?: DTD | undefined;
  readonly resolve?: Resolver | undefined;
  readonly syntax?: Syntax | undefined;
  readonly limits?: Partial<DTDLimits> | undefined;
  readonly declaration?: GivenDeclaration | undefined;
  /** Whether a parameter entity that the subset names, and that is not supplied, is only a warning. */
  readonly skipsUnread?: boolean | undefined;
}

/**
 * The DTD of a document, from its whole `<!DOCTYPE ...>`: the internal subset, which wins, and then the external
 * one. The text has no location, so the resolver gets no `base` for any identifier that a document wrote.
 */
export function loadDoctype(text: string, { over, ...rest }: DoctypeOptions = {}): DTD {
  const options = { source: "DOCTYPE", ...rest };
  return over === undefined ? DTD.parse(text, { ...options, name: "DOCTYPE" }) : over.extend(text, options);
}

/** The text of an external general entity, or `undefined` if the resolver does not supply it. */
export function readExternalEntity(
  dtd: DTD,
  entity: EntityDeclaration,
  resolve: Resolver | undefined,
): string | undefined {
  const found = askResolver(resolve, { ...entity, base: dtd.tables.entityBases.get(entity.name) });
  return found && withoutTextDeclaration(found.text);
}
