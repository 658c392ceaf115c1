import { type Grammar, replaceReferences } from "../../parser/internal.js";

/**
 * Whether two pieces of text that were not neighbours would be read otherwise side by side than apart, as `<` and
 * `script>` would once the element between them is gone. Escaping the first character of `next` keeps them apart.
 */
export function joins(ending: string, next: string, { dtd, syntax }: Grammar): boolean {
  if (/<\/?[a-z]*$/i.test(ending) && (ending.endsWith("<") ? /^[a-z!?/]/i : /^[a-z\s/>]/i).test(next))
    return true;
  if (ending.endsWith("\r") && next.startsWith("\n")) return true;
  if (syntax.hasMarkedSections && `${ending.slice(-2)}${next.slice(0, 2)}`.includes("]]>")) return true;
  const open = /&[#\w]*$/.exec(ending)?.[0];
  const word = /^[#\w]*;?/.exec(next)?.[0];
  if (open === undefined || !word) return false;
  return replaceReferences(open + word, dtd, false) !== replaceReferences(open, dtd, false) + word;
}

/** Whether a delimiter of template code would begin in `ending` and reach into `next`. */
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
