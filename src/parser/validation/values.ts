// Whether an attribute's value is of its declared type: ISO 8879, 7.9.4, and HTML's own rules.

import type { AttributeDeclaration, AttributeType } from "../../dtd/declarations.js";
import type { DTD } from "../../dtd/dtd.js";
import { featuresOf } from "../../dtd/features.js";
import { lowerAscii } from "../../dtd/naming.js";
import { traitsOf } from "../../dtd/syntax.js";
import { isXMLName, isXMLNameToken } from "../../dtd/xml-characters.js";
import { alternatives } from "../grammar/expectation.js";
import { isName, isNameToken } from "../sgml/names.js";

interface TokenKind {
  readonly description: string;
  test(token: string, dtd: DTD): boolean;
}

const isXML = (dtd: DTD): boolean => traitsOf(dtd).tokenizer === "xml";

const NAME: TokenKind = {
  description: "a name, which begins with a letter",
  test: (token, dtd) => (isXML(dtd) ? isXMLName(token) : isName(token, featuresOf(dtd).names)),
};
const NAME_TOKEN: TokenKind = {
  description: "a word of letters, digits, `.` and `-`",
  test: (token, dtd) => (isXML(dtd) ? isXMLNameToken(token) : isNameToken(token, featuresOf(dtd).names)),
};
const NUMBER: TokenKind = {
  description: "a number without sign or unit",
  test: (token) => /^\d+$/.test(token),
};
const NUMBER_TOKEN: TokenKind = {
  description: "a word that begins with a digit",
  test: (token, dtd) => /^\d/.test(token) && NAME_TOKEN.test(token, dtd),
};
const DATA_ENTITY: TokenKind = {
  description: "the name of a declared data entity",
  test(token, dtd) {
    const entity = dtd.getEntity(token);
    return entity !== undefined && entity.type !== "text" && entity.type !== "pi";
  },
};
const HTML_ID: TokenKind = {
  description: "an id, which is not empty and has no white space",
  test: () => true,
};

/** What each token of a value must be, and whether there may be several. */
const TOKENS: Partial<Record<AttributeType, readonly [TokenKind, "one" | "many"]>> = {
  ID: [NAME, "one"],
  IDREF: [NAME, "one"],
  IDREFS: [NAME, "many"],
  NAME: [NAME, "one"],
  NAMES: [NAME, "many"],
  NMTOKEN: [NAME_TOKEN, "one"],
  NMTOKENS: [NAME_TOKEN, "many"],
  NUMBER: [NUMBER, "one"],
  NUMBERS: [NUMBER, "many"],
  NUTOKEN: [NUMBER_TOKEN, "one"],
  NUTOKENS: [NUMBER_TOKEN, "many"],
  ENTITY: [DATA_ENTITY, "one"],
  ENTITIES: [DATA_ENTITY, "many"],
};

export function tokensOf(value: string): string[] {
  return value.match(/[^\t\n\f\r ]+/g) ?? [];
}

/** What the value should have been, or `null` if it is right. */
export function expectedValue(attribute: AttributeDeclaration, value: string, dtd: DTD): string | null {
  const { name, type, values, presence, defaultValue = "" } = attribute;
  const { foldsCase, hasBooleanAttributes, hasLooseTokens } = traitsOf(dtd);
  const same = (other: string): boolean =>
    other === value || (foldsCase && type !== "CDATA" && lowerAscii(other) === lowerAscii(value));
  if (presence === "fixed") return same(defaultValue) ? null : `"${defaultValue}", which is fixed`;
  if (values.length > 0) {
    // In HTML, an attribute that has its own name among its values may be left without one.
    const bare = hasBooleanAttributes && values.includes(name);
    if (values.some(same) || (bare && value === "")) return null;
    return alternatives([...values.map((each) => `"${each}"`), ...(bare ? ["no value"] : [])]);
  }
  const rule = TOKENS[type];
  if (rule === undefined) return null;
  const kind = hasLooseTokens && type.startsWith("ID") ? HTML_ID : rule[0];
  // In XML, white space that is written as a reference separates nothing.
  const tokens = isXML(dtd) ? value.split(" ").filter(Boolean) : tokensOf(value);
  const counted = rule[1] === "one" ? tokens[0] === value : hasLooseTokens || tokens.length > 0;
  if (counted && tokens.every((token) => kind.test(token, dtd))) return null;
  return rule[1] === "one" ? kind.description : `a list, each item of it ${kind.description}`;
}
