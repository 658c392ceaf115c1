import type { DTD } from "../../dtd/dtd.js";
import { lowerAscii } from "../../dtd/naming.js";
import { traitsOf } from "../../dtd/syntax.js";
import type { MarkupElement } from "../elements/element.js";
import type { HTMLDocument } from "../public/document.js";

const SPACES = /[ \t\n\f\r]+/g;

/** Whether the document's names mean what they mean in HTML. DocBook has a `title` and an `option` too. */
export function isHTMLDocument({ dtd }: HTMLDocument): boolean {
  return describesHTML(dtd);
}

/** The name of an HTML element, and `""` for any other. */
export function htmlNameOf(element: MarkupElement): string {
  const { kind } = element;
  const { foreign, component, dtd, syntax, namespace } = kind.type;
  if (foreign || component || !describesHTML(dtd)) return "";
  // In XHTML a drawing has a `title` too.
  return syntax.declaresNamespaces && namespace !== "" && element.namespace !== namespace ? "" : kind.name;
}

export function isHTMLElement(element: MarkupElement | null, name: string): boolean {
  return element?.name === name && htmlNameOf(element) === name;
}

export function describesHTML(dtd: DTD): boolean {
  return traitsOf(dtd).targetsBrowsers || dtd.root === "html";
}

/** Splits at HTML's white space, which a no-break space is not. */
export function wordsOf(text: string | null): string[] {
  return (text ?? "").split(SPACES).filter((word) => word !== "");
}

/** An attribute whose value is a keyword, in lower case; `""` if it is missing. */
export function keywordOf(element: MarkupElement, name: string): string {
  return lowerAscii(element.getAttribute(name) ?? "");
}

export function integerOf(element: MarkupElement, name: string): number | null {
  const value = Number.parseInt(element.getAttribute(name) ?? "", 10);
  return Number.isSafeInteger(value) ? value : null;
}
