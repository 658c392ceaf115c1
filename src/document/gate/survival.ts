// Law 2: all old source outside the ranges of a plan survives, in order. Removing the second `p` of
// `<p>a</p></i><p>b</p>` may take `<p>b</p>`, and so fails here if it takes the `</i>` too.

import { refusal } from "../reparse/terms.js";
import type { Extent } from "../source/ranges.js";
import { isWritten, passageOf } from "../source/token.js";
import type { Change } from "./changes.js";

/** Both lists are in the order of the source. */
export function checkSurvival(changes: readonly Change[], takes: readonly Extent[]): void {
  let next = 0;
  for (const { old, oldStart, added } of changes) {
    let now: string | undefined;
    let found = 0;
    for (const [at, token] of old.entries()) {
      while (next < takes.length && takes[next].end <= oldStart + at) next++;
      if (takes[next]?.start <= oldStart + at || !isWritten(token)) continue;
      const { text } = token.passage;
      now ??= passageOf(added).text;
      found = now.indexOf(text, found);
      if (found < 0) throw refusal(`it would also take \`${text.slice(0, 40)}\`, which is not its own`);
      found += text.length;
    }
  }
}
