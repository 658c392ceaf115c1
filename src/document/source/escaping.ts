import type { DTD } from "../../dtd/dtd.js";

const NAMES: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot" };

/** A reference to a character: by name if the DTD has the usual one, and otherwise by number. */
export function referenceTo(character: string, dtd: DTD): string {
  const name = NAMES[character];
  const known = name !== undefined && dtd.getEntity(name)?.text === character;
  return known ? `&${name};` : `&#${character.codePointAt(0)};`;
}

/**
 * A carriage return would be read as a line feed, and SGML drops line ends next to tags, so those are
 * escaped too.
 */
export function escapeText(text: string, dtd: DTD): string {
  const special = dtd.syntax === "sgml" ? /[&<>\r]|^\n|\n$/g : /[&<>\r]/g;
  return text.replace(special, (character) => referenceTo(character, dtd));
}

/** SGML and XML read tabs and line ends in a value as spaces. */
export function escapeValue(value: string, quote: '"' | "'", dtd: DTD): string {
  const special = dtd.syntax === "html" ? /[&<>"'\r]/g : /[&<>"'\r\n\t]/g;
  const otherQuote = quote === '"' ? "'" : '"';
  return value.replace(special, (character) =>
    character === otherQuote ? character : referenceTo(character, dtd),
  );
}
