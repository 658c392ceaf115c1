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
