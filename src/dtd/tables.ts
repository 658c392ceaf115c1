import { UsageError } from "../errors.js";
import type {
  AttributeDeclaration,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
  Syntax,
} from "./declarations.js";
import type { DTDWarning } from "./error.js";
import type { Rule } from "./rules.js";
import type { ShortReferenceTables } from "./short-references.js";

/** Stands for every element in an ATTLIST. */
export const ALL_ELEMENTS = "#ALL";

export interface AttributeList {
  readonly elements: readonly string[];
  readonly attributes: readonly AttributeDeclaration[];
}

export interface ParameterEntity {
  /** Undefined for an external entity. */
  readonly text: string | undefined;
  readonly publicId?: string | undefined;
  readonly systemId?: string | undefined;
  /** The location that its system identifier, or those in its text, are relative to. */
  readonly base?: string | undefined;
}

/** All that a DTD declares, with names normalized. The loader and the compiled form both supply it. */
export interface Tables {
  readonly syntax: Syntax;
  /** The root element, if it was given. */
  readonly root: string | undefined;
  /** Whether tags are written in upper case, as they were declared. */
  readonly upperCaseTags: boolean;
  readonly rules: readonly Rule[];
  readonly warnings: readonly DTDWarning[];
  readonly elementNames: readonly string[];
  element(name: string): ElementDeclaration | undefined;
  /** The attribute lists of `ALL_ELEMENTS` and of undeclared elements, which an extension may yet declare. */
  readonly spareAttributes: readonly AttributeList[];
  /** Looks in `entities`, without decoding them all. */
  entity(name: string): EntityDeclaration | undefined;
  readonly entities: ReadonlyMap<string, EntityDeclaration>;
  /** For external general entities, the `base` to give a resolver. */
  readonly entityBases: ReadonlyMap<string, string | undefined>;
  readonly parameters: ReadonlyMap<string, ParameterEntity>;
  readonly notations: ReadonlyMap<string, NotationDeclaration>;
  /** Absent if the DTD has no map with an entry. */
  readonly shortReferences?: ShortReferenceTables | undefined;
}

function refuseChange(): never {
  throw new UsageError("immutable-dtd", "a DTD cannot be changed; make a new one with extend()");
}

const REFUSAL = { value: refuseChange };

function frozenMap(attributes: Iterable<AttributeDeclaration>): ReadonlyMap<string, AttributeDeclaration> {
  const map = new Map<string, AttributeDeclaration>();
  for (const attribute of attributes) map.set(attribute.name, attribute);
  return Object.freeze(Object.defineProperties(map, { set: REFUSAL, delete: REFUSAL, clear: REFUSAL }));
}

/** A frozen declaration that lists its attributes when first asked. Of two with one name, the last counts. */
export function elementDeclaration(
  fields: Omit<ElementDeclaration, "attributes">,
  listAttributes: () => Iterable<AttributeDeclaration>,
): ElementDeclaration {
  let attributes: ReadonlyMap<string, AttributeDeclaration> | undefined;
  return Object.freeze({
    name: fields.name,
    localName: fields.localName,
    namespace: fields.namespace,
    omitStart: fields.omitStart,
    omitEnd: fields.omitEnd,
    content: fields.content,
    inclusions: Object.freeze(fields.inclusions),
    exclusions: Object.freeze(fields.exclusions),
    get attributes() {
      attributes ??= frozenMap(listAttributes());
      return attributes;
    },
  });
}

export function internalEntity(
  name: string,
  type: EntityDeclaration["type"],
  text: string,
): EntityDeclaration {
  return Object.freeze({ name, type, text, publicId: undefined, systemId: undefined, notation: undefined });
}

/** The parameter entities that an extension can use. An external one has been read where it was needed. */
export function internalParameters({ parameters }: Tables): Map<string, ParameterEntity> {
  return new Map([...parameters].filter(([, { text }]) => text !== undefined));
}
