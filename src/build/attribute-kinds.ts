import type { Dialect } from "./dialect.js";

/**
 * How a browser reads an attribute's value. "url-list" is URLs between semicolons, "code" is a script,
 * "page" is a whole document, and "spelled" wants the words `true` and `false` for a boolean.
 */
export type AttributeKind = "text" | "url" | "url-list" | "code" | "page" | "spelled";

const URLS = new Set(
  `action background cite classid codebase data formaction href icon longdesc lowsrc manifest poster src`.split(
    " ",
  ),
);

/** With these an SVG animation gives a value to another attribute, which may be `href`. */
const ANIMATED = new Set(["by", "from", "to", "values"]);

const SPELLED = new Set(["contenteditable", "draggable", "spellcheck", "writingsuggestions"]);

/** The kind goes by the name alone, since markup can be put inside any element, in any namespace. */
export function kindOfAttribute(attribute: string, dialect: Dialect): AttributeKind {
  const name = attribute.toLowerCase();
  if (URLS.has(name) || name.endsWith(":href")) return "url";
  if (!dialect.scripted) return "text";
  if (ANIMATED.has(name)) return "url-list";
  if (name.startsWith("on")) return "code";
  if (name === "srcdoc") return "page";
  return name.startsWith("aria-") || SPELLED.has(name) ? "spelled" : "text";
}

// A URL parser skips leading spaces and control characters, and tabs and line breaks wherever they are.
// https://url.spec.whatwg.org/#concept-basic-url-parser
const SCRIPT_URL = /^[\s\p{Cc}]*(javascript:|vbscript:|data:\s*(?:text\/html|application\/xhtml))/iu;

/** The start of a value of this kind that makes a browser run it, such as `javascript:`, or `null`. */
export function scriptSchemeIn(value: string, kind: AttributeKind): string | null {
  if ((kind !== "url" && kind !== "url-list") || !value.includes(":")) return null;
  const joined = value.replace(/[\t\n\r]/g, "");
  for (const url of kind === "url" ? [joined] : joined.split(";")) {
    const scheme = SCRIPT_URL.exec(url)?.[1];
    if (scheme !== undefined) return scheme.toLowerCase();
  }
  return null;
}
