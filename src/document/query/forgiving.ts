// `:is()` and `:where()` pass over the members that cannot be read.
// https://drafts.csswg.org/selectors-4/#forgiving-selector

import { blamesSelector, checkDepth, FREE_TEXT } from "../../markup/selectors/syntax.js";

/** What lies inside one pair of brackets. */
interface Group {
  readonly opening: string;
  readonly members: string[];
}

/** `inside` names the pseudo-classes that limit what the selector may hold. */
type Check = (selector: string, inside: readonly string[]) => unknown;

const PIECE = new RegExp(`${FREE_TEXT.source}|:(?:is|where|has)\\(|[\\s\\S]`, "gi");

/**
 * The selector list without the members of those two for which `check` throws. It also spells out `&`, which
 * outside a nested rule is `:scope` with no specificity.
 */
export function forgive(text: string, check: Check): string {
  const open: Group[] = [{ opening: "", members: [""] }];
  const append = (piece: string): void => {
    const { members } = open[open.length - 1];
    members[members.length - 1] += piece;
  };
  for (const [piece] of text.matchAll(PIECE)) {
    const { opening, members } = open[open.length - 1];
    if (/^(?:[([]|:\w+\()$/.test(piece)) checkDepth(open.push({ opening: piece, members: [""] }));
    else if (piece === ",") members.push("");
    else if (open.length > 1 && piece === (opening === "[" ? "]" : ")")) {
      open.pop();
      const kept = /is|where/i.test(opening)
        ? members.filter((member) => passes(member, check, open))
        : members;
      append(opening + (kept.length === 0 ? ":not(*)" : kept.join(",")) + piece);
    } else append(piece === "&" && opening !== "[" ? ":where(:scope)" : piece);
  }
  return open.map(({ opening, members }) => opening + members.join(",")).join("");
}

function passes(selector: string, check: Check, around: readonly Group[]): boolean {
  try {
    check(selector, around.some(({ opening }) => /has/i.test(opening)) ? ["has", "is"] : ["is"]);
    return true;
  } catch (error) {
    if (error instanceof RangeError || !blamesSelector(error)) throw error;
    return false;
  }
}
