// A text that moves or is cut up keeps its references and line ends.

import { type Spelling, type TextNode, TextSource } from "../document/internal.js";
import type { Original, Wanted } from "./shapes.js";

/** A text that is cut up is looked for this many nodes ahead. */
const REACH = 4;

/**
 * The spellings of the texts that are to be written and are all or part of an old one: texts that move, and the pieces
 * of one that is cut up. `changed` are in document order.
 */
export function borrowedSpellings(
  changed: readonly Wanted[],
  originals: readonly Original[],
): Map<Wanted, Spelling> {
  const spellings = new Map<Wanted, Spelling>();
  const sources = new Map<Original, TextSource>();
  let cursor = 0;
  for (const wanted of changed) {
    const { origin, text } = wanted;
    if (wanted.keeps) cursor = (origin as Original).index;
    if (wanted.type !== "text" || wanted.stays || text === "") continue;
    const near = originals
      .slice(cursor, cursor + REACH)
      .filter((old) => old.type === "text" && !old.keeper?.pristine);
    for (const old of origin === null ? near : [origin]) {
      const start = old.text.indexOf(text, origin === null ? (sources.get(old)?.reached ?? 0) : 0);
      if (start < 0) continue;
      const source = sources.get(old) ?? new TextSource(old.node as TextNode, old.text);
      sources.set(old, source);
      const spelling = source.spellingOf(start, start + text.length);
      if (spelling === null) continue;
      spellings.set(wanted, spelling);
      break;
    }
  }
  return spellings;
}
