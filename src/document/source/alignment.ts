import type { DTD } from "../../dtd/dtd.js";
import { traitsOf } from "../../dtd/syntax.js";
import { readReference, replaceReferences } from "../../parser/internal.js";
import { isShortReference } from "./shorthand.js";
import { Role, type Token, textOfToken } from "./token.js";

const OPEN_REFERENCE = /&([A-Za-z][\w.-]*)(?![\w.;-])(?:\r\n?|\n)?/y;

/** A place in a token, counted both in its spelling and in its text. */
export interface Aligned {
  readonly spelled: number;
  readonly read: number;
}

/**
 * The last place in a text token that is at most at the given one and is not inside a reference or a line end.
 * `by` says how the place is counted.
 */
export function align(token: Token, by: keyof Aligned, place: number, dtd: DTD): Aligned {
  const spelling = token.passage.text;
  const text = textOfToken(token, dtd);
  if (text === spelling) return { spelled: place, read: place };
  // An entity can hold references and line ends that are read in their turn, so its text may not be traceable.
  const isOpaque =
    traitsOf(dtd).hasMarkupEntities && walk(token, "spelled", Infinity, dtd).read < text.length;
  if (!isOpaque && !isShortReference(spelling, dtd)) return walk(token, by, place, dtd);
  const whole = { spelled: spelling.length, read: text.length };
  return place < whole[by] ? { spelled: 0, read: 0 } : whole;
}

function walk(token: Token, by: keyof Aligned, place: number, dtd: DTD): Aligned {
  const spelling = token.passage.text;
  const text = textOfToken(token, dtd);
  let spelled = 0;
  let read = 0;
  while (spelled < spelling.length && (by === "read" ? read : spelled) < place) {
    const [took, gave] = unitAt(spelling, spelled, text, read, token.role === Role.Raw ? null : dtd);
    if ((by === "read" ? read + gave : spelled + took) > place) break;
    spelled += took;
    read += gave;
  }
  return { spelled, read };
}

/** Where the character at a place in the token's text is spelled. Source that was dropped lies before it. */
export function spellingAt(token: Token, place: number, dtd: DTD): number {
  const spelling = token.passage.text;
  const text = textOfToken(token, dtd);
  const { spelled: first, read } = align(token, "read", place, dtd);
  for (let spelled = first; ; ) {
    const [took, gave] = unitAt(spelling, spelled, text, read, token.role === Role.Raw ? null : dtd);
    if (gave > 0 || spelled + took >= spelling.length) return spelled;
    spelled += took;
  }
}

/** How much of the spelling and of the text the next character takes. Source that was dropped gives none. */
function unitAt(spelling: string, at: number, text: string, read: number, dtd: DTD | null): [number, number] {
  const character = spelling[at];
  if (character === "&" && dtd !== null) {
    const reference = openReferenceAt(spelling, at, dtd) ?? readReference(spelling, at, dtd, false);
    if (reference !== null) {
      const given = text.startsWith(reference.text, read)
        ? reference.text
        : replaceReferences(reference.text, dtd, false);
      if (text.startsWith(given, read)) return [reference.end - at, given.length];
    }
  }
  if (spelling.startsWith("&#RE;", at) && text[read] === "\n") return [5, 1];
  if (spelling.startsWith("</>", at) && !text.startsWith("</>", read)) return [3, 0];
  if (character === text[read]) return [1, 1];
  const replaced =
    character === "\0" ? text[read] === "\uFFFD" : /\s/.test(character) && /[ \n]/.test(text[read] ?? "");
  return [spelling.startsWith("\r\n", at) ? 2 : 1, replaced ? 1 : 0];
}

/** In SGML any entity's name can do without its `;`, and a line end may stand in for that. */
function openReferenceAt(spelling: string, at: number, dtd: DTD): { text: string; end: number } | null {
  if (traitsOf(dtd).tokenizer !== "sgml") return null;
  OPEN_REFERENCE.lastIndex = at;
  const match = OPEN_REFERENCE.exec(spelling);
  const text = match === null ? undefined : dtd.getEntity(match[1])?.text;
  return text === undefined ? null : { text, end: OPEN_REFERENCE.lastIndex };
}
