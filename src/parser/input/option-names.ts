import { UsageError } from "../../errors.js";

/** A document hands its options on to its parser, so its own are here too. */
const NAMES: ReadonlySet<string> = new Set([
  ...["dtd", "dtdFromDoctype", "resolve", "context", "fragment", "scripting", "whitespace", "strict"],
  ...["encoding", "defaultEncoding", "limits", "obsolete"],
  ...["baseURL", "history", "preservesUnknownTags", "tokenThreshold", "parser", "content"],
]);

/** Refuses a name that is nearly an option's. Others pass, so that the options can be part of a larger object. */
export function checkOptionNames(options: object): void {
  for (const given in options) {
    if (NAMES.has(given)) continue;
    const meant = [...NAMES].find((name) => isSlip(given.toLowerCase(), name.toLowerCase()));
    if (meant !== undefined) {
      throw new UsageError("invalid-option", `there is no option ${given}; did you mean ${meant}?`);
    }
  }
}

/** Whether two words differ at most by one letter, or by the order of two. */
function isSlip(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const agree = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && agree(2, 2);
  return agree(1, 1) || agree(1, 0) || agree(0, 1) || swapped;
}
