import { lowerAscii } from "../../dtd/naming.js";

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const BANG = 0x21;
export const DOUBLE_QUOTE = 0x22;
export const HASH = 0x23;
export const AMPERSAND = 0x26;
export const SINGLE_QUOTE = 0x27;
export const SLASH = 0x2f;
export const SEMICOLON = 0x3b;
export const LESS_THAN = 0x3c;
export const EQUALS = 0x3d;
export const GREATER_THAN = 0x3e;
export const QUESTION_MARK = 0x3f;

export function isSpace(code: number): boolean {
  return code <= 0x20 && (code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d || code === 0x0c);
}

export function isLetter(code: number): boolean {
  return ((code | 0x20) - 0x61) >>> 0 < 26;
}

export function isAlphanumeric(code: number): boolean {
  return isLetter(code) || (code >= 0x30 && code <= 0x39);
}

export function lowerCode(code: number): number {
  return (code - 0x41) >>> 0 < 26 ? code | 0x20 : code;
}

/** Adds a character to the hash of a tag name, which starts at 0 and ignores letter case. */
export function addToNameHash(hash: number, code: number): number {
  return (Math.imul(hash, 41) + (code | 0x20)) | 0;
}

/** The index of the first character from `from` on that is not white space, or the text's length. */
export function skipSpace(text: string, from = 0): number {
  let at = from;
  while (at < text.length && isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** Joining the slices between returns is several times faster than a replacement by pattern. */
export function normalizeLineEnds(text: string): string {
  let result = "";
  let copied = 0;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", copied)) {
    if (at > copied) result += text.slice(copied, at);
    copied = at + 1;
    if (copied === text.length || text.charCodeAt(copied) !== LINE_FEED) result += "\n";
  }
  return copied === 0 ? text : result + text.slice(copied);
}

/** Characters outside ordinary text as they are read: every line end is `\n`, and NUL is U+FFFD. */
export function normalizeCharacters(text: string): string {
  return normalizeLineEnds(text.includes("\0") ? text.replaceAll("\0", "\uFFFD") : text);
}

/** A tag or attribute name as it is read. */
export function normalizeName(name: string): string {
  return /[A-Z\0]/.test(name) ? normalizeCharacters(lowerAscii(name)) : name;
}

/** Whether a text is nothing but white space. */
export function isBlank(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (!isSpace(text.charCodeAt(at))) return false;
  return true;
}

/** As `indexOf`, but the length of the text if there is none. */
export function nextIndex(text: string, sought: string, from: number): number {
  const index = text.indexOf(sought, from);
  return index < 0 ? text.length : index;
}
