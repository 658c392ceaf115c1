// A seam is where two pieces of source that were not neighbours come to meet.

import type { SyntaxTraits } from "../dtd/syntax.js";
import { type Grammar, replaceReferences } from "../parser/internal.js";

const IN_ANY_NAME = /[#\w.-]/;
const IN_HTML_NAME = /[#a-z\d]/i;

/** The end of a spelling that may take in what follows: half a reference, of any length, or half a line end. */
export function openEndOf(spelling: string, inName = IN_ANY_NAME): string {
  let start = spelling.length;
  while (start > 0 && inName.test(spelling[start - 1])) start--;
  if (spelling[start - 1] === "&") return spelling.slice(start - 1);
  return spelling.endsWith("\r") ? "\r" : "";
}

/** A spelling that means the same whatever follows it. `respell` gets the half reference that it ends in, as `&am`. */
export function sealed(spelling: string, syntax: SyntaxTraits, respell: (half: string) => string): string {
  const open = openEndOf(spelling, syntax.hasMarkupEntities ? IN_ANY_NAME : IN_HTML_NAME);
  if (open === "\r") return spelling.replace(/(?<!\r)\r+$/, (returns) => "\n".repeat(returns.length));
  return open === "" ? spelling : spelling.slice(0, -open.length) + respell(open);
}

/** Whether anything at all could join this spelling. `joins` tells whether a given text does. */
export function endsOpen(spelling: string): boolean {
  return openEndOf(spelling) !== "" || spelling.endsWith("<") || spelling.endsWith("</");
}

/** Whether two pieces of text would be read otherwise side by side than apart, as `<` and `script>`, or `&am` and `p;`. */
export function joins(ending: string, next: string, { dtd, syntax }: Grammar): boolean {
  if (/<\/?[a-z]*$/i.test(ending) && (ending.endsWith("<") ? /^[a-z!?/]/i : /^[a-z\s/>]/i).test(next))
    return true;
  if (syntax.hasMarkedSections && `${ending.slice(-2)}${next.slice(0, 2)}`.includes("]]>")) return true;
  const open = openEndOf(ending);
  if (open === "") return false;
  const word = /^(?:\n|[#\w.-]*;?)/.exec(next)?.[0] ?? "";
  // Under SGML, `&x` is a fault if there is no such entity.
  if (open === "&" && syntax.hasMarkupEntities && /^[#&\p{L}]/u.test(next)) return true;
  return replaceReferences(open + word, dtd, false) !== replaceReferences(open, dtd, false) + word;
}

/** Whether a delimiter of template code would begin in `ending` and reach into `next`, as with `{` and `% if`. */
export function joinsAsCode(ending: string, next: string, { language }: Grammar): boolean {
  if (language === null) return false;
  const starts = (text: string): number =>
    [...text.matchAll(new RegExp(language.reserved.text))].filter(({ index }) => index < ending.length)
      .length;
  return (
    starts(ending + next) > starts(ending) ||
    (ending.endsWith("\\") && language.openingAt(next, 0, "text") !== null)
  );
}
