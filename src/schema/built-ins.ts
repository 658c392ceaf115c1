// What every schema knows without importing it. https://www.w3.org/TR/xmlschema-2/#built-in-datatypes
import type { Attribute, SchemaType, Structure, Wildcard } from "./components.js";
import { XML, XSD } from "./namespaces.js";
import { wordsOf } from "./node.js";

const BLANK: SchemaType = {
  name: undefined,
  namespace: XSD,
  kind: "simple",
  content: "text",
  base: undefined,
  derivation: undefined,
  abstract: false,
  builtIn: undefined,
  enumeration: undefined,
  facets: Object.freeze({}),
  itemType: undefined,
  memberTypes: undefined,
  documentation: undefined,
};

export function makeType(fields: Partial<SchemaType>): SchemaType {
  return Object.freeze({ ...BLANK, ...fields });
}

export const ANY_TYPE = makeType({ name: "anyType", kind: "complex", content: "mixed" });
export const ANY_SIMPLE_TYPE = makeType({ name: "anySimpleType", builtIn: "anySimpleType" });

const ANYTHING: Wildcard = Object.freeze({
  namespaces: Object.freeze([]),
  except: true,
  processContents: "lax",
});

export const ANY_STRUCTURE: Structure = {
  particle: { kind: "any", wildcard: ANYTHING, min: 0, max: Infinity, documentation: undefined },
  attributes: new Map(),
  anyAttribute: ANYTHING,
};

/** Each base comes after its own base. */
const RESTRICTIONS = {
  anySimpleType: `anyAtomicType string boolean decimal float double duration dateTime time date gYearMonth gYear
    gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION`,
  string: "normalizedString",
  normalizedString: "token",
  token: "language NMTOKEN Name",
  Name: "NCName",
  NCName: "ID IDREF ENTITY",
  decimal: "integer",
  integer: "nonPositiveInteger long nonNegativeInteger",
  nonPositiveInteger: "negativeInteger",
  long: "int",
  int: "short",
  short: "byte",
  nonNegativeInteger: "unsignedLong positiveInteger",
  unsignedLong: "unsignedInt",
  unsignedInt: "unsignedShort",
  unsignedShort: "unsignedByte",
  duration: "yearMonthDuration dayTimeDuration",
  dateTime: "dateTimeStamp",
};

const LISTS = { NMTOKENS: "NMTOKEN", IDREFS: "IDREF", ENTITIES: "ENTITY" };

const types = new Map([
  ["anyType", ANY_TYPE],
  ["anySimpleType", ANY_SIMPLE_TYPE],
]);
for (const [base, names] of Object.entries(RESTRICTIONS)) {
  for (const name of wordsOf(names)) {
    types.set(name, makeType({ name, builtIn: name, base: types.get(base), derivation: "restriction" }));
  }
}
for (const [name, item] of Object.entries(LISTS)) {
  const itemType = types.get(item);
  types.set(name, makeType({ name, builtIn: name, base: ANY_SIMPLE_TYPE, derivation: "list", itemType }));
}

export const BUILT_IN_TYPES: ReadonlyMap<string, SchemaType> = types;

export function isBuiltIn(type: SchemaType): boolean {
  return type.name !== undefined && types.get(type.name) === type;
}

const XML_ATTRIBUTES = new Map([
  ["lang", types.get("language")],
  ["base", types.get("anyURI")],
  ["id", types.get("ID")],
  [
    "space",
    makeType({
      namespace: XML,
      base: types.get("NCName"),
      derivation: "restriction",
      builtIn: "NCName",
      enumeration: Object.freeze(["default", "preserve"]),
    }),
  ],
]);

/** The names in `xml:specialAttrs`, the one attribute group of that namespace. */
export const XML_ATTRIBUTE_NAMES: readonly string[] = [...XML_ATTRIBUTES.keys()];

/** An attribute that is known by its name alone. Only those of the `xml:` namespace have a known type. */
export function bareAttribute(name: string, namespace: string): Attribute {
  const schemaType =
    (namespace === XML && XML_ATTRIBUTES.get(name)) || makeType({ namespace, kind: "unresolved" });
  const none = { defaultValue: undefined, fixedValue: undefined, documentation: undefined };
  return { name, namespace, schemaType, required: false, ...none };
}
