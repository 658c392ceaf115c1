import type { ElementDeclaration, EntityDeclaration, NotationDeclaration, Syntax } from "../declarations.js";
import type { DTDError, DTDWarning, Place } from "../error.js";
import type { Rule } from "../rules.js";
import type { ShortReferenceMap } from "../short-references.js";
import type { AttributeList, ParameterEntity } from "../tables.js";

export interface ElementDefinition
  extends Pick<ElementDeclaration, "omitStart" | "omitEnd" | "content" | "inclusions" | "exclusions"> {
  readonly names: readonly string[];
  /** The error for a name that an earlier definition has taken. Without it, the earlier one just wins. */
  readonly duplicateError?: ((name: string) => DTDError) | undefined;
}

/**
 * Declarations as they were read, with names as written: whether names fold is known only at the end of
 * the text. As in SGML, the first definition of anything counts.
 */
export class Definitions {
  /** The syntax that a rule asks for. */
  syntax: Syntax | undefined;
  /** Whether anything was read that XML does not have, such as omission flags. */
  usesSGML = false;
  /** Whether the text, or an entity of it, begins with `<?xml ...?>`. */
  declaresXML = false;
  /** The root element that a rule names. */
  root: string | undefined;
  doctypeName: string | undefined;
  readonly elements: ElementDefinition[] = [];
  readonly attributeLists: AttributeList[] = [];
  readonly entities = new Map<string, EntityDeclaration>();
  /** Where each general entity is declared, for faults that show only at the end. */
  readonly entityPlaces = new Map<string, () => Place>();
  readonly entityBases = new Map<string, string | undefined>();
  readonly parameters = new Map<string, ParameterEntity>();
  readonly notations: NotationDeclaration[] = [];
  readonly maps: [name: string, map: ShortReferenceMap][] = [];
  readonly mapUses: [element: string, map: string][] = [];
  readonly rules: Rule[] = [];
  readonly warnings: DTDWarning[] = [];
}
