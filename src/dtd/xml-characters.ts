// The characters and names of XML 1.0, fifth edition: sections 2.2 and 2.3.

/** For a character class, in an expression with the `u` flag. Namespaces keep the colon for prefixes. */
export const XML_NAME_START =
  "A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f" +
  "\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
export const XML_NAME_PART = `\\u0300-\\u036f${XML_NAME_START}0-9.\\xb7\\u203f\\u2040\\-`;
export const XML_NAME = `[:${XML_NAME_START}][:${XML_NAME_PART}]*`;

/** The characters that XML has no way to write, not even as references. */
export const OUTSIDE_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

/** The entities that XML has without a declaration. */
export const XML_ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

const NAME_START = new RegExp(`[:${XML_NAME_START}]`, "uy");
const NAME_PARTS = new RegExp(`[:${XML_NAME_PART}]*`, "uy");

export function isXMLText(text: string): boolean {
  return text.search(OUTSIDE_XML) < 0;
}

export function startsXMLName(text: string, at: number): boolean {
  if (((text.charCodeAt(at) | 0x20) - 0x61) >>> 0 < 26) return true;
  NAME_START.lastIndex = at;
  return NAME_START.test(text);
}

/** The index of the first character from `from` on that no name can hold, or the text's length. */
export function skipXMLName(text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    // From `-` to `:` stand also `.`, `/` and the digits.
    if (((code | 0x20) - 0x61) >>> 0 < 26 || code === 0x5f || (code >= 0x2d && code <= 0x3a && code !== 0x2f))
      continue;
    if (code < 0x80) return at;
    NAME_PARTS.lastIndex = at;
    NAME_PARTS.test(text);
    // In the middle of a surrogate pair, an expression steps back to its first half.
    return Math.max(at, NAME_PARTS.lastIndex);
  }
  return text.length;
}

export function isXMLNameToken(text: string): boolean {
  return text !== "" && skipXMLName(text, 0) === text.length;
}

export function isXMLName(text: string): boolean {
  return isXMLNameToken(text) && startsXMLName(text, 0);
}

/** The part of a name before its colon, or `""`. */
export function prefixOf(name: string): string {
  const colon = name.indexOf(":");
  return colon > 0 ? name.slice(0, colon) : "";
}

/** The prefix that an attribute of this name binds: `""` for `xmlns`, and null if it binds none. */
export function prefixBoundBy(attribute: string): string | null {
  if (!attribute.startsWith("xmlns")) return null;
  return attribute.length === 5 ? "" : attribute[5] === ":" ? attribute.slice(6) : null;
}
