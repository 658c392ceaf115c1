// The URLs that hold their own script, or a document that can have one.

import type { AttributeKind } from "./attribute-kinds.js";

// A URL parser skips leading spaces and control characters, and tabs and line breaks wherever they are.
// https://url.spec.whatwg.org/#concept-basic-url-parser
const SCHEME = /^[\s\p{Cc}]*(?:(javascript:|vbscript:)|data:[\s\p{Cc}]*([^\s\p{Cc};,?#(]*))/iu;

const HTML_TYPE = /^(?:text\/html|application\/xhtml)/;

// XML of any kind, archives of pages, and the types that leave a browser to guess.
// https://mimesniff.spec.whatwg.org/#determining-the-computed-mime-type-of-a-resource
const DOCUMENT_TYPE = /[/+]xml$|^text\/xsl$|^(?:multipart|message)\/|\/(?:unknown|\*)$/;

/** The start of an attribute's value that makes a browser run it, such as `javascript:`, or `null`. */
export function scriptSchemeIn(
  value: string,
  kind: AttributeKind,
  attribute: string,
  element: string,
): string | null {
  if ((kind !== "url" && kind !== "url-list") || !value.includes(":")) return null;
  const joined = value.replace(/[\t\n\r]/g, "");
  for (const url of kind === "url" ? [joined] : joined.split(";")) {
    const match = SCHEME.exec(url);
    if (match === null) continue;
    if (match[1] !== undefined) return match[1].toLowerCase();
    const type = match[2].toLowerCase();
    if (runsData(type, localName(attribute), localName(element))) return `data:${type}`;
  }
  return null;
}

function runsData(type: string, attribute: string, element: string): boolean {
  if (element === "script" || HTML_TYPE.test(type)) return true;
  return DOCUMENT_TYPE.test(type) && opensDocument(attribute, element);
}

/** An image, an icon or a sound is never opened as a document, so the scripts of an SVG file do not run there. */
function opensDocument(attribute: string, element: string): boolean {
  if (attribute === "src") return /^(?:embed|frame|iframe|fencedframe)$/.test(element);
  if (attribute === "href") return !/^(?:image|feimage|link)$/.test(element);
  return !/^(?:background|icon|lowsrc|poster)$/.test(attribute);
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1).toLowerCase();
}
