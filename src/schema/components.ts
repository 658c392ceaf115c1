// What a schema declares. The exported parts are frozen, and have no circles, so they can be printed as JSON.
import type { Bounds } from "../dtd/paths.js";

/** What restricts a value, with what its type inherits. Bounds are text, since they may be dates or long numbers. */
export interface Facets {
  readonly length?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly totalDigits?: number;
  readonly fractionDigits?: number;
  readonly minInclusive?: string;
  readonly maxInclusive?: string;
  readonly minExclusive?: string;
  readonly maxExclusive?: string;
  readonly whiteSpace?: string;
  /** Regular expressions in XML Schema's dialect. A value matches them all. */
  readonly pattern?: readonly string[];
}

export interface SchemaType {
  /** `undefined` for an anonymous type. */
  readonly name: string | undefined;
  readonly namespace: string;
  /** Of an unresolved type only the name is known. */
  readonly kind: "simple" | "complex" | "unresolved";
  readonly content: "empty" | "text" | "elements" | "mixed";
  readonly base: SchemaType | undefined;
  readonly derivation: "extension" | "restriction" | "list" | "union" | undefined;
  readonly abstract: boolean;
  /** If the content is text, the nearest of XML Schema's own types, such as `decimal`. */
  readonly builtIn: string | undefined;
  /** All the values that it can have, if they are listed. */
  readonly enumeration: readonly string[] | undefined;
  readonly facets: Facets;
  /** The type of a list's items. */
  readonly itemType: SchemaType | undefined;
  /** The types of a union. */
  readonly memberTypes: readonly SchemaType[] | undefined;
  readonly documentation: string | undefined;
}

export interface SchemaElement {
  readonly name: string;
  /** `""` for none. */
  readonly namespace: string;
  readonly schemaType: SchemaType;
  readonly global: boolean;
  readonly abstract: boolean;
  readonly nillable: boolean;
  readonly defaultValue: string | undefined;
  readonly fixedValue: string | undefined;
  /** The element that this one can stand in for. */
  readonly substitutionGroup: SchemaElement | undefined;
  readonly documentation: string | undefined;
}

/** Allows any name in `namespaces` or, with `except`, any name outside them. `""` is no namespace. */
export interface Wildcard {
  readonly namespaces: readonly string[];
  readonly except: boolean;
  readonly processContents: "strict" | "lax" | "skip";
}

/** @internal */
export interface Name {
  readonly name: string;
  readonly namespace: string;
}

/** @internal An attribute, as one type has it. */
export interface Attribute
  extends Name,
    Pick<SchemaElement, "schemaType" | "defaultValue" | "fixedValue" | "documentation"> {
  readonly required: boolean;
}

/** @internal */
export interface Group extends Bounds {
  readonly kind: "sequence" | "choice" | "all";
  readonly items: readonly Particle[];
  /** Of the whole tree, in which a group that is used twice counts twice. */
  readonly size: number;
  readonly depth: number;
}

/** @internal */
export type Leaf = Bounds & { readonly documentation: string | undefined } & (
    | { readonly kind: "element"; readonly element: SchemaElement }
    | { readonly kind: "any"; readonly wildcard: Wildcard }
  );

/** @internal */
export type Particle = Group | Leaf;

/** @internal What the elements of a complex type hold, with what they inherit. */
export interface Structure {
  readonly particle: Particle | undefined;
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly anyAttribute: Wildcard | undefined;
}

/** @internal */
export function keyOf({ name, namespace }: Name): string {
  return `{${namespace}}${name}`;
}
