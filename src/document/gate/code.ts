// A template's code is read as it was, and nothing else as code. Removing the `b` of `{<b></b>{ a }}` would make some.

import { joinsAsCode } from "../../markup/seams.js";
import type { Language } from "../../parser/internal.js";
import type { Site } from "../reparse/site.js";
import type { Trial } from "../reparse/trial.js";
import { type Token, textOfToken } from "../source/token.js";

const LONGEST_DELIMITER = 4;

/** What a trial does to the code, or null if it keeps it. */
export function codeFault(
  { overlaps, proposed: tokens }: Trial,
  site: Site,
  language: Language,
): string | null {
  if (tokens.some((token, at) => opensAcross(token, tokens[at + 1], language) && site.holds(token, 1)))
    return "text would join what follows it to a delimiter of template code";
  for (const [proposed, read] of overlaps) {
    const [wasCode, isCode] = [proposed, read].map(({ owner }) => owner?.type === "instruction");
    const growth = read.passage.text.length - proposed.passage.text.length;
    if (wasCode && !isCode) return "template code would no longer be read as code";
    const swallows = growth > 0 && read.owner !== null && read.owner.type !== "text";
    if (swallows || (isCode && (!wasCode || growth !== 0)))
      return "markup or text would become part of template code";
  }
  return null;
}

/** A delimiter that is never closed is read as text, so the tree does not show it. The engine would stop at it. */
function opensAcross(token: Token, next: Token | undefined, language: Language): boolean {
  if (token.owner?.type !== "text" || next === undefined) return false;
  const tail = token.passage.text.slice(-LONGEST_DELIMITER);
  const head = next.passage.text.slice(0, LONGEST_DELIMITER);
  if (joinsAsCode(tail, head, token.owner.tree.grammar)) return true;
  // Some engines look for code after references have been read.
  const [first, second] = [token, next].map((it) =>
    it.owner?.type === "text" ? textOfToken(it, it.owner.tree.dtd) : "",
  );
  return language
    .kindsOpenedIn(first.slice(-1) + second.slice(0, 1), "text")
    .some(({ unescapable }) => unescapable);
}
