// SGML leaves name characters to each SGML declaration. Without one they are XML's, which include the usual ones.
import type { NameRules } from "../../dtd/features.js";
import { isLetter } from "../input/characters.js";

const UNDERSCORE = 0x5f;
// Made at their first use, since classes of Unicode's letters would slow every start-up.
let wideStart: RegExp | undefined;
let widePart: RegExp | undefined;

export function isNameStart(code: number, rules?: NameRules): boolean {
  if (rules !== undefined) return rules.start.test(String.fromCharCode(code));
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
export function skipName(text: string, from: number, rules?: NameRules): number {
  if (rules !== undefined) {
    rules.rest.lastIndex = from;
    return rules.rest.test(text) ? rules.rest.lastIndex : from;
  }
  let at = from;
  while (at < text.length && isNamePart(text.charCodeAt(at))) at++;
  return at;
}

export function isNameToken(text: string, rules?: NameRules): boolean {
  return text !== "" && skipName(text, 0, rules) === text.length;
}

export function isName(text: string, rules?: NameRules): boolean {
  return isNameToken(text, rules) && isNameStart(text.charCodeAt(0), rules);
}
