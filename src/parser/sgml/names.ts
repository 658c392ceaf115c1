// SGML leaves name characters to each SGML declaration. These are XML's, which include those of the usual ones.
import { isLetter } from "../input/characters.js";

const UNDERSCORE = 0x5f;
// Made at their first use, since classes of Unicode's letters would slow every start-up.
let wideStart: RegExp | undefined;
let widePart: RegExp | undefined;

export function isNameStart(code: number): boolean {
  if (code < 0x80) return isLetter(code) || code === UNDERSCORE;
  wideStart ??= /[\p{L}\p{Nl}\ud800-\udfff]/u;
  return wideStart.test(String.fromCharCode(code));
}

function isNamePart(code: number): boolean {
  // From `-` to `:` stand also `.`, `/` and the digits.
  if (code < 0x80)
    return isLetter(code) || code === UNDERSCORE || (code >= 0x2d && code <= 0x3a && code !== 0x2f);
  widePart ??= /[\p{L}\p{M}\p{N}\xb7\ud800-\udfff]/u;
  return widePart.test(String.fromCharCode(code));
}

/** The index of the first character from `from` on that no name can hold, or the text's length. */
export function skipName(text: string, from: number): number {
  let at = from;
  while (at < text.length && isNamePart(text.charCodeAt(at))) at++;
  return at;
}

export function isNameToken(text: string): boolean {
  return text !== "" && skipName(text, 0) === text.length;
}

export function isName(text: string): boolean {
  return isNameToken(text) && isNameStart(text.charCodeAt(0));
}
