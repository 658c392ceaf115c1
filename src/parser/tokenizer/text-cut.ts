import { CARRIAGE_RETURN } from "../input/characters.js";
import { LONGEST_NAME } from "./references.js";

/** Unfinished text is held, so that it arrives whole, until it is this long. */
export const PIECE_SIZE = 65_536;

/**
 * The last place in unfinished text where a cut changes nothing: not inside a reference, `</>`, a CRLF or a
 * surrogate pair, and before any `<` that may yet begin a tag.
 */
export function lastSafeCut(source: string, start: number): number {
  let cut = source.length - 2;
  if (source[cut - 1] === "<") cut -= 1;
  else if (source.startsWith("</", cut - 2)) cut -= 2;
  const ampersand = source.lastIndexOf("&", cut - 1);
  if (ampersand >= start) {
    if (cut - ampersand <= LONGEST_NAME + 1 || /^&#x?[0-9a-f]*$/i.test(source.slice(ampersand, cut))) {
      return ampersand;
    }
  }
  const last = source.charCodeAt(cut - 1);
  return last === CARRIAGE_RETURN || (last >= 0xd800 && last <= 0xdbff) ? cut - 1 : cut;
}
