import type { Grammar } from "../../parser/internal.js";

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
