// Characters that the page's encoding lacks.

import { UsageError } from "../../errors.js";
import { canEncode } from "../../parser/internal.js";

/** A name for `canEncode`; "unknown" while the input has not told its own; null for strings, which can hold anything. */
export type Repertoire = string | null;

/** Where text stands, as far as that decides how a character is escaped. Nothing is in a comment or a name. */
export type Dialect = "markup" | "script" | "style" | "literal";

const ELEMENTS_OF_CODE =
  /(<(script|style)\b[^>]*>)([\s\S]*?)(?=<\/\2|$)|<!--[\s\S]*?-->|<!\[CDATA\[[\s\S]*?\]\]>|<\/?\p{L}[^\s<>/]*/giu;

export function isASCII(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

/** The text with an escape for each character that the encoding lacks. Where there is none, it throws. */
export function encodable(text: string, repertoire: Repertoire, dialect: Dialect): string {
  if (repertoire === null || repertoire === "utf-8" || isASCII(text)) return text;
  return text.replace(/[\u0080-\u{10ffff}]/gu, (given) => {
    const character = /\p{Cs}/u.test(given) ? "\uFFFD" : given;
    if (repertoire !== "unknown" && canEncode(character, repertoire)) return character;
    const point = character.codePointAt(0) ?? 0;
    // A reference to one of these control characters is read as a character of windows-1252.
    if (dialect === "markup" && point > 0x9f) return `&#${point};`;
    if (dialect === "style") return `\\${point.toString(16)} `;
    if (dialect === "script") {
      return character.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
    }
    const code = `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
    const why =
      repertoire === "unknown" ? "while the encoding is not known; give it as an option" : `in ${repertoire}`;
    throw new UsageError("unencodable-character", `${code} cannot be written here ${why}`);
  });
}

/** As `encodable`, for markup that may hold scripts, styles, comments and names, in which no reference is read. */
export function encodableMarkup(markup: string, repertoire: Repertoire): string {
  if (repertoire === null || repertoire === "utf-8" || isASCII(markup)) return markup;
  const escaped = markup.replace(ELEMENTS_OF_CODE, (whole, tag?: string, name = "", code = "") =>
    tag === undefined
      ? encodable(whole, repertoire, "literal")
      : tag + encodable(code, repertoire, name.toLowerCase() === "style" ? "style" : "script"),
  );
  return encodable(escaped, repertoire, "markup");
}
