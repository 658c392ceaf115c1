import { UsageError } from "../errors.js";
import type { Dialect } from "./dialect.js";

const IN_TEXT = /[&<>\r\0]/g;
// SGML ignores a line break at the start or the end of an element.
const IN_SGML_TEXT = /[&<>\r\0]|^\n|\n$/g;
// A browser that runs scripts reads `noscript` as text, where a `<` in an attribute could end the element.
const IN_HTML_ATTRIBUTE = /[&<>"\r\0]/g;
// SGML and XML read a tab or line break in an attribute as a space.
const IN_OTHER_ATTRIBUTE = /[&<>"\t\n\r\0]/g;

const NAMED: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

export function escapeText(text: string, dialect: Dialect): string {
  return escapeAll(text, dialect.syntax === "sgml" ? IN_SGML_TEXT : IN_TEXT, dialect);
}

/** Escapes a value that will stand between double quotes. */
export function escapeAttribute(text: string, dialect: Dialect): string {
  return escapeAll(text, dialect.syntax === "html" ? IN_HTML_ATTRIBUTE : IN_OTHER_ATTRIBUTE, dialect);
}

/** Makes source fit between double quotes without changing what it means. */
export function escapeQuotes(source: string, dialect: Dialect): string {
  return source.replaceAll('"', referenceTo('"', dialect));
}

function escapeAll(text: string, special: RegExp, dialect: Dialect): string {
  if (dialect.syntax === "xml") checkXMLCharacters(text);
  // Most text has nothing to escape, and `test` finds that out without making an object.
  let escaped = "";
  let copied = 0;
  special.lastIndex = 0;
  while (special.test(text)) {
    const at = special.lastIndex - 1;
    escaped += text.slice(copied, at) + referenceTo(text[at], dialect);
    copied = at + 1;
  }
  return copied === 0 ? text : escaped + text.slice(copied);
}

function referenceTo(character: string, { syntax, namedReferences }: Dialect): string {
  if (character === "\0") throw unwritable(character, syntax);
  if (character === '"' && syntax !== "sgml") return "&quot;";
  return (namedReferences ? NAMED[character] : undefined) ?? `&#${character.charCodeAt(0)};`;
}

const OUTSIDE_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

function checkXMLCharacters(text: string): void {
  const found = OUTSIDE_XML.exec(text);
  if (found !== null) throw unwritable(found[0], "xml");
}

function unwritable(character: string, syntax: string): UsageError {
  const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return new UsageError(
    "unwritable-text",
    `${syntax.toUpperCase()} has no way to write U+${code}; remove it first`,
  );
}
