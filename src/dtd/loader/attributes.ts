import type { AttributeDeclaration, AttributeType } from "../declarations.js";
import { lowerAscii } from "../naming.js";
import { ALL_ELEMENTS } from "../tables.js";
import { readElementNames } from "./elements.js";
import { expandAttributeLiteral } from "./literals.js";
import type { Scanner } from "./scanner.js";

const XML_TYPES = [
  "CDATA",
  "ENTITY",
  "ENTITIES",
  "ID",
  "IDREF",
  "IDREFS",
  "NMTOKEN",
  "NMTOKENS",
  "NOTATION",
] as const;
const SGML_TYPES = ["NAME", "NAMES", "NUMBER", "NUMBERS", "NUTOKEN", "NUTOKENS"] as const;
export const ATTRIBUTE_TYPES: readonly AttributeType[] = [...XML_TYPES, ...SGML_TYPES];

const PRESENCES = {
  "#REQUIRED": "required",
  "#IMPLIED": "implied",
  "#FIXED": "fixed",
  "#CURRENT": "current",
  "#CONREF": "conref",
} as const;

/** Reads what follows `<!ATTLIST`. */
export function readAttributeList(scanner: Scanner): void {
  const ofNotation = scanner.keyword("#NOTATION") !== undefined;
  if (ofNotation) scanner.warn("data attributes (ATTLIST #NOTATION) are not supported, and are ignored", 9);
  const elements = scanner.keyword(ALL_ELEMENTS) ? [ALL_ELEMENTS] : readElementNames(scanner);
  const attributes: AttributeDeclaration[] = [];
  for (scanner.skip(); !scanner.sees(">"); scanner.skip()) attributes.push(readAttribute(scanner));
  if (!ofNotation) scanner.definitions.attributeLists.push({ elements, attributes });
}

function readAttribute(scanner: Scanner): AttributeDeclaration {
  const name = scanner.name('an attribute name or ">"');
  const sgmlType = scanner.keyword(...SGML_TYPES);
  const type = sgmlType ?? scanner.keyword(...XML_TYPES) ?? "ENUMERATION";
  const values =
    type === "ENUMERATION" || type === "NOTATION"
      ? (scanner.group(() => scanner.token(`a value of ${name}`)) ??
        scanner.unexpected(`the type of ${name}, such as CDATA or a group of values`))
      : [];
  const keyword = scanner.keyword("#REQUIRED", "#IMPLIED", "#FIXED", "#CURRENT", "#CONREF");
  const presence = keyword === undefined ? "default" : PRESENCES[keyword];
  if (sgmlType || presence === "current" || presence === "conref") scanner.definitions.usesSGML = true;
  if (presence !== "default" && presence !== "fixed") {
    return { name, type, values, presence, defaultValue: undefined };
  }

  const literal = scanner.literal();
  if (literal === undefined) scanner.definitions.usesSGML = true;
  const written =
    literal === undefined
      ? scanner.token(`the default of ${name}: a value, #IMPLIED, #REQUIRED or #FIXED`)
      : expandAttributeLiteral(scanner, literal);
  const attribute = { name, type, values, presence, defaultValue: normalizeDefault(type, written) } as const;
  const fault = faultInDefault(attribute);
  if (fault)
    scanner.fail("invalid-default", fault, literal === undefined ? written.length : literal.length + 2);
  return attribute;
}

/** In all types but CDATA, spaces only separate tokens. */
export function normalizeDefault(type: AttributeType, value: string): string {
  return type === "CDATA" ? value : value.split(" ").filter(Boolean).join(" ");
}

export function faultInDefault({ name, values, defaultValue }: AttributeDeclaration): string | undefined {
  if (defaultValue === undefined || values.length === 0) return undefined;
  if (values.some((value) => lowerAscii(value) === lowerAscii(defaultValue))) return undefined;
  return `the default "${defaultValue}" of ${name} is not one of its values (${values.join(" | ")})`;
}
