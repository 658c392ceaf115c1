// https://html.spec.whatwg.org/multipage/parsing.html#character-reference-state
import type { DTD } from "../../dtd/dtd.js";
import { subjectsOf } from "../../dtd/rules.js";
import {
  AMPERSAND,
  CARRIAGE_RETURN,
  EQUALS,
  HASH,
  isAlphanumeric,
  LINE_FEED,
  normalizeLineEnds,
  SEMICOLON,
} from "../input/characters.js";

export interface Reference {
  readonly text: string;
  readonly end: number;
}

/** No entity name is looked for past this length, so a stream need not hold more of one. */
export const LONGEST_NAME = 64;

/** References to U+0080..U+009F mean the windows-1252 characters of those bytes. */
const C1_CHARACTERS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const NUMERIC = /[xX]([0-9a-fA-F]+);?|([0-9]+);?/y;

/** The number in the numeric reference whose `&` is at `at`. */
export function readCodePoint(source: string, at: number): { code: number; end: number } | null {
  NUMERIC.lastIndex = at + 2;
  const match = NUMERIC.exec(source);
  if (match === null) return null;
  const code = match[1] === undefined ? Number(match[2]) : Number.parseInt(match[1], 16);
  return { code, end: NUMERIC.lastIndex };
}

function characterFor(code: number): string {
  if (code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return "\uFFFD";
  return code >= 0x80 && code <= 0x9f ? C1_CHARACTERS[code - 0x80] : String.fromCodePoint(code);
}

interface Unterminated {
  readonly names: ReadonlySet<string>;
  readonly longest: number;
}

const unterminatedByDTD = new WeakMap<DTD, Unterminated>();

function unterminatedIn(dtd: DTD): Unterminated {
  let known = unterminatedByDTD.get(dtd);
  if (known === undefined) {
    const names = subjectsOf(dtd.rules, "unterminated");
    known = { names, longest: Math.max(0, ...[...names].map((name) => name.length)) };
    unterminatedByDTD.set(dtd, known);
  }
  return known;
}

/** HTML's own entity names are alphanumeric; a user's may also hold `-`, `.` and `_`. */
function isNameCharacter(code: number): boolean {
  return isAlphanumeric(code) || code === 0x2d || code === 0x2e || code === 0x5f;
}

/** The reference whose `&` is at `at`, or `null` if that `&` is only text. */
export function readReference(source: string, at: number, dtd: DTD, inAttribute: boolean): Reference | null {
  const from = at + 1;
  if (from < source.length && source.charCodeAt(from) === HASH) {
    const numeric = readCodePoint(source, at);
    return numeric && { text: characterFor(numeric.code), end: numeric.end };
  }
  const limit = Math.min(source.length, from + LONGEST_NAME);
  let end = from;
  while (end < limit && isNameCharacter(source.charCodeAt(end))) end++;
  if (end === from) return null;
  if (end < source.length && source.charCodeAt(end) === SEMICOLON) {
    const text = dtd.getEntity(source.slice(from, end))?.text;
    if (text !== undefined) return { text, end: end + 1 };
  }
  const { names, longest } = unterminatedIn(dtd);
  for (end = Math.min(end, from + longest); end > from; end--) {
    const name = source.slice(from, end);
    if (!names.has(name)) continue;
    // `?a=1&copy=2` in a URL is no copyright sign.
    const next = source.charCodeAt(end);
    if (inAttribute && (next === EQUALS || isAlphanumeric(next))) return null;
    const text = dtd.getEntity(name)?.text;
    if (text !== undefined) return { text, end };
  }
  return null;
}

/** `text` with its line ends normalized and then its references replaced, so that `&#13;` survives. */
export function replaceReferences(text: string, dtd: DTD, inAttribute: boolean): string {
  const source = normalizeLineEnds(text);
  if (!text.includes("&")) return source;
  let result = "";
  let copied = 0;
  for (let at = source.indexOf("&"); at >= 0; at = source.indexOf("&", at + 1)) {
    const reference = readReference(source, at, dtd, inAttribute);
    if (reference === null) continue;
    result += source.slice(copied, at) + reference.text;
    copied = reference.end;
  }
  return copied === 0 ? source : result + source.slice(copied);
}

/** Ordinary text as it is read. `</>` is no token and leaves nothing; NUL is left for the tree to judge. */
export function decodeText(source: string, start: number, end: number, dtd: DTD): string {
  const text = source.slice(start, end);
  if (!text.includes("</>")) return replaceReferences(text, dtd, false);
  return text
    .split("</>")
    .map((part) => replaceReferences(part, dtd, false))
    .join("");
}

/** Where the source of the first `count` characters of the text that begins at `start` ends. */
export function skipDecoded(source: string, start: number, count: number, dtd: DTD): number {
  let at = start;
  for (let left = count; left > 0; ) {
    const code = source.charCodeAt(at);
    const reference = code === AMPERSAND ? readReference(source, at, dtd, false) : null;
    if (reference !== null) {
      at = reference.end;
      left -= reference.text.length;
    } else if (source.startsWith("</>", at)) at += 3;
    else {
      at += code === CARRIAGE_RETURN && source.charCodeAt(at + 1) === LINE_FEED ? 2 : 1;
      left--;
    }
  }
  return at;
}
