// A seam is where two pieces of source that were not neighbours come to meet.

import { type Grammar, replaceReferences } from "../parser/internal.js";

/** The end of a spelling that may take in what follows: half a reference, of any length, or half a line end. */
export function openEndOf(spelling: string): string {
  let start = spelling.length;
  while (start > 0 && /[#\w.-]/.test(spelling[start - 1])) start--;
  if (spelling[start - 1] === "&") return spelling.slice(start - 1);
  return spelling.endsWith("\r") ? "\r" : "";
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
  return replaceReferences(open + word, dtd, false) !== replaceReferences(open, dtd, false) + word;
}
