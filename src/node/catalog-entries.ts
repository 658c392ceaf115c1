import { DTDError, placeIn } from "../dtd/error.js";
import { normalizePublicId } from "../dtd/loader/entities.js";
import { normalizeText } from "../dtd/loader/scanner.js";

/** The number of parameters of each entry in SGML Open's Technical Resolution 9401. */
const PARAMETERS = new Map(
  Object.entries({
    PUBLIC: 2,
    SYSTEM: 2,
    DELEGATE: 2,
    CATALOG: 1,
    BASE: 1,
    OVERRIDE: 1,
    ENTITY: 2,
    DOCTYPE: 2,
    DTDDECL: 2,
    SGMLDECL: 1,
    // These are passed over.
    LINKTYPE: 2,
    NOTATION: 2,
    DOCUMENT: 1,
  }),
);

export type MappingType = "PUBLIC" | "SYSTEM" | "DELEGATE" | "ENTITY" | "DOCTYPE" | "DTDDECL" | "SGMLDECL";

export type CatalogEntry =
  | { readonly type: MappingType; readonly id: string; readonly file: string }
  | { readonly type: "CATALOG" | "BASE"; readonly file: string }
  | { readonly type: "OVERRIDE"; readonly override: boolean };

interface Word {
  readonly text: string;
  readonly quoted: boolean;
  readonly offset: number;
}

/** Reads the entries of a catalog. Unknown ones are passed over, as the format asks. */
export function parseCatalog(written: string, source: string): CatalogEntry[] {
  const text = normalizeText(written);
  const fail = (reason: string, offset: number): never => {
    throw new DTDError("malformed-catalog", reason, placeIn(source, text, offset));
  };
  if (/^\s*</.test(text)) fail('this is XML; an SGML Open catalog has entries such as PUBLIC "id" "file"', 0);

  const words: Word[] = [];
  for (const { 0: word, 1: unclosed, index: offset } of text.matchAll(
    /--.*?--|"[^"]*"|'[^']*'|(--|["'])|[^\s"']+/gs,
  )) {
    if (unclosed)
      fail(`this ${unclosed === "--" ? "comment" : "literal"} has no closing ${unclosed}`, offset);
    const quoted = /^["']/.test(word);
    if (!word.startsWith("--")) words.push({ text: quoted ? word.slice(1, -1) : word, quoted, offset });
  }

  const entries: CatalogEntry[] = [];
  for (let index = 0; index < words.length; index++) {
    const { quoted, offset } = words[index];
    const type = words[index].text.toUpperCase();
    const count = quoted ? undefined : PARAMETERS.get(type);
    if (count === undefined) continue;
    if (index + count >= words.length)
      fail(`${type} needs ${count === 1 ? "a parameter" : "two parameters"}`, offset);
    const first = words[index + 1].text;
    index += count;
    const file = words[index].text;
    if (type === "SYSTEM" || type === "ENTITY" || type === "DOCTYPE") entries.push({ type, id: first, file });
    else if (type === "SGMLDECL") entries.push({ type, id: "", file });
    else if (type === "PUBLIC" || type === "DELEGATE" || type === "DTDDECL")
      entries.push({ type, id: normalizePublicId(first), file });
    else if (type === "CATALOG" || type === "BASE") entries.push({ type, file });
    else if (type === "OVERRIDE") entries.push({ type, override: first.toUpperCase() === "YES" });
  }
  return entries;
}
