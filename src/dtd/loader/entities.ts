import type { EntityDeclaration } from "../declarations.js";
import { internalEntity } from "../tables.js";
import { expandParameterLiteral } from "./literals.js";
import type { Scanner } from "./scanner.js";

/** What SGML's keywords before an entity's text make of it: its type, and the delimiters around it. */
const INTERNAL_KINDS = {
  CDATA: ["cdata", "", ""],
  SDATA: ["sdata", "", ""],
  PI: ["pi", "", ""],
  STARTTAG: ["text", "<", ">"],
  ENDTAG: ["text", "</", ">"],
  MS: ["text", "<![", "]]>"],
  MD: ["text", "<!", ">"],
} as const;

const EXTERNAL_TYPES = { CDATA: "cdata", SDATA: "sdata", NDATA: "ndata", SUBDOC: "subdoc" } as const;

export interface ExternalIdentifier {
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
  readonly base: string | undefined;
}

export const normalizePublicId = (id: string): string => id.replace(/\s+/g, " ").trim();

/** Reads `PUBLIC "id" "file"` or `SYSTEM "file"`, if it comes next. SGML lets the file be left out. */
export function readExternalIdentifier(scanner: Scanner): ExternalIdentifier | undefined {
  const keyword = scanner.keyword("PUBLIC", "SYSTEM");
  if (keyword === undefined) return undefined;
  const publicId =
    keyword === "PUBLIC"
      ? normalizePublicId(scanner.literal() ?? scanner.unexpected("a public identifier in quotes"))
      : undefined;
  const systemId = scanner.literal();
  // The base is that of the text which holds the literal, not of the one which holds the declaration.
  return { publicId, systemId, base: scanner.base };
}

/** Reads what follows `<!ENTITY`. */
export function readEntity(scanner: Scanner): void {
  const { definitions } = scanner;
  scanner.skip();
  const place = scanner.mark();
  const isDefault = scanner.keyword("#DEFAULT") !== undefined;
  if (isDefault) scanner.warn("the default entity (#DEFAULT) is not supported, and is ignored", 8);
  const isParameter = !isDefault && scanner.accept("%");
  const name = isDefault ? "#DEFAULT" : scanner.entityName(scanner.name("an entity name"));
  const identifier = readExternalIdentifier(scanner);
  const { entity, base } = identifier ? readExternal(scanner, name, identifier) : readInternal(scanner, name);
  if (isParameter) {
    const { type, text, publicId, systemId } = entity;
    if (definitions.parameters.has(name)) return;
    definitions.parameters.set(name, { text: type === "pi" ? `<?${text}>` : text, publicId, systemId, base });
  } else if (!isDefault && !definitions.entities.has(name)) {
    definitions.entities.set(name, entity);
    definitions.entityPlaces.set(name, place);
    if (identifier) definitions.entityBases.set(name, base);
  }
}

interface ReadEntity {
  readonly entity: EntityDeclaration;
  readonly base: string | undefined;
}

function readInternal(scanner: Scanner, name: string): ReadEntity {
  const keyword = scanner.keyword("CDATA", "SDATA", "PI", "STARTTAG", "ENDTAG", "MS", "MD");
  if (keyword !== undefined) scanner.definitions.usesSGML = true;
  const [type, before, after] = keyword === undefined ? (["text", "", ""] as const) : INTERNAL_KINDS[keyword];
  const literal = scanner.literal() ?? scanner.unexpected(`the text of ${name} in quotes, PUBLIC or SYSTEM`);
  const { text, base } = expandParameterLiteral(scanner, literal);
  // The ISO entity sets write a character as its padded name: "[half  ]".
  const isoName = type === "sdata" ? /^\[([\w.]+)\s*\]$/.exec(text)?.[1] : undefined;
  const characters = isoName === undefined ? undefined : scanner.environment.isoCharacters(isoName);
  return { entity: internalEntity(name, type, characters ?? before + text + after), base };
}

function readExternal(
  scanner: Scanner,
  name: string,
  { publicId, systemId, base }: ExternalIdentifier,
): ReadEntity {
  const keyword = scanner.keyword("CDATA", "SDATA", "NDATA", "SUBDOC");
  if (keyword === "SUBDOC") scanner.warn("subdocuments (SUBDOC) are not supported, and are never read", 6);
  const notation =
    keyword === undefined || keyword === "SUBDOC" ? undefined : scanner.name("a notation name");
  scanner.skip();
  if (notation !== undefined && scanner.accept("[")) {
    scanner.warn("data attributes of entities are not supported, and are ignored", 1);
    while (scanner.match(/"[^"]*"|'[^']*'|[^"'\]]+/y) !== undefined);
    scanner.expect("]", "to end the data attributes");
  }
  const type = keyword === undefined ? "text" : EXTERNAL_TYPES[keyword];
  return { entity: Object.freeze({ name, type, text: undefined, publicId, systemId, notation }), base };
}

/** Reads what follows `<!NOTATION`. */
export function readNotation(scanner: Scanner): void {
  const name = scanner.name("a notation name");
  const { publicId, systemId } = readExternalIdentifier(scanner) ?? scanner.unexpected("PUBLIC or SYSTEM");
  scanner.definitions.notations.push({ name, publicId, systemId });
}
