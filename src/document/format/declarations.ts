import { encodingOption } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { isHTMLElement, keywordOf } from "../model/html.js";

const CHARSET_PARAMETER = /(charset[\t\n\f\r ]*=[\t\n\f\r ]*["']?)([^\t\n\f\r ;"']*)/i;
const XML_DECLARATION = /^(<\?xml\s+version\s*=\s*(?:"[^"]*"|'[^']*'))?/;
const XML_ENCODING = /^(<\?xml\s[^>]*?encoding\s*=\s*["'])([^"'>]*)/;

/** The attributes in which an element declares the page's encoding, with the values that declare this one. */
export function redeclared(element: MarkupElement, encoding: string): Map<string, string> {
  const values = new Map<string, string>();
  if (!isHTMLElement(element, "meta")) return values;
  const charset = element.getAttribute("charset");
  if (charset !== null) values.set("charset", labelFor(encoding, charset));
  const content = element.getAttribute("content") ?? "";
  if (keywordOf(element, "http-equiv") === "content-type" && CHARSET_PARAMETER.test(content)) {
    values.set("content", relabel(content, CHARSET_PARAMETER, encoding));
  }
  return values;
}

/** Makes the XML declaration name the encoding. Text that `isXML` gets one if it cannot do without. */
export function withXMLDeclaration(source: string, encoding: string, isXML: boolean): string {
  // The byte-order mark of a string belongs to the old encoding.
  const text = source.replace(/^\uFEFF/, "");
  if (XML_ENCODING.test(text)) return relabel(text, XML_ENCODING, encoding);
  if (encoding.startsWith("utf-")) return text;
  return text.replace(XML_DECLARATION, (opening) => {
    if (opening !== "") return `${opening} encoding="${encoding}"`;
    return isXML ? `<?xml version="1.0" encoding="${encoding}"?>` : "";
  });
}

function relabel(text: string, pattern: RegExp, encoding: string): string {
  return text.replace(pattern, (_, before: string, label: string) => before + labelFor(encoding, label));
}

/** A label that is right already keeps its spelling. UTF-16 leaves its byte order to its mark. */
function labelFor(encoding: string, written: string): string {
  if (isLabelOf(encoding, written)) return written;
  return encoding.startsWith("utf-16") ? "utf-16" : encoding;
}

function isLabelOf(encoding: string, label: string): boolean {
  try {
    return encodingOption("the label", label) === encoding;
  } catch {
    return false;
  }
}
