// The few things about HTML's elements that the document needs and that a DTD does not say.
import type { TagAction } from "./kinds.js";

/** Elements that a reader sees as one object, although they have content. */
export const DEFAULT_ACTIONS: ReadonlyMap<string, TagAction> = new Map([
  ["input", "form"],
  ["select", "form"],
  ["textarea", "form"],
  ["iframe", "special"],
]);

/** Its content is no part of the page. */
export const INERT = "template";

/** What makes an implied paragraph explicit. */
export const PARAGRAPH = "p";

/** The mark that means nothing of its own, so that two of them need not compete. */
export const SPAN = "span";

/** The attributes by which a link can point at an element of this name. */
export function anchorNamesOf(name: string): readonly string[] {
  return name.toLowerCase() === "a" ? ["id", "xml:id", "name"] : ["id", "xml:id"];
}

/** The name of an implied paragraph, as in Swing. */
export const IMPLIED_PARAGRAPH = "p-implied";

/** Blocks that a new line repeats, where it would otherwise make paragraphs inside them. */
export const ITEMS: ReadonlySet<string> = new Set(["li", "dt", "dd"]);

/** The context for markup that goes next to `head` and `body`, or into a fragment that has none. */
export const BODY = "body";

export const HEAD = "head";

/** The character that stands for an empty element in the content. */
export function characterFor(name: string): string {
  return name === "br" ? "\u2028" : "\uFFFC";
}
