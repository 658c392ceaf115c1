import type { DTD } from "../../dtd/dtd.js";
import { traitsOf } from "../../dtd/syntax.js";
import { unitAt } from "../../markup/respelling.js";
import { isShortReference } from "./shorthand.js";
import { Role, type Token, textOfToken } from "./token.js";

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
  if (!isIndivisible(token, dtd)) return walk(token, by, place, dtd);
  const whole = { spelled: spelling.length, read: text.length };
  return place < whole[by] ? { spelled: 0, read: 0 } : whole;
}

/** A short reference has no parts, and the text of an entity that holds other references may not be traceable. */
export function isIndivisible(token: Token, dtd: DTD): boolean {
  const [spelling, text] = [token.passage.text, textOfToken(token, dtd)];
  if (text === spelling) return false;
  const isOpaque =
    traitsOf(dtd).hasMarkupEntities && walk(token, "spelled", Infinity, dtd).read < text.length;
  return isOpaque || isShortReference(spelling, dtd);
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
