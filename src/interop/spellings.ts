// A text that moves or is cut up keeps its references and line ends.

import { align, partsOf, type Spelling, type TextNode, type Token, type Tree } from "../document/internal.js";
import { Passage } from "../markup/passage.js";
import { elementOf, type Original, type Wanted } from "./shapes.js";

/** A text that is cut up is looked for this many nodes ahead. */
const REACH = 4;

/**
 * The spellings of the texts that are to be written and are all or part of an old one: texts that move, and the pieces
 * of one that is cut up. `changed` are in document order.
 */
export function borrowedSpellings(
  changed: readonly Wanted[],
  originals: readonly Original[],
  tree: Tree,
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
      const source = sources.get(old) ?? new TextSource(old, tree);
      sources.set(old, source);
      const passage = source.passageOf(start, start + text.length);
      if (passage === null) continue;
      spellings.set(wanted, { passage, isRaw: tree.isRaw(elementOf(old.parent as Original)) });
      break;
    }
  }
  return spellings;
}

/** The source of an old text. It is read on from where the last piece ended, since a highlighter asks for thousands. */
class TextSource {
  /** Where in the text the last piece ended. */
  reached = 0;
  private readonly parts: ReturnType<typeof partsOf>;
  /** The part that was read last, and how far, in its spelling and in the whole text. */
  private place = { part: 0, spelled: 0, read: 0 };

  constructor(
    private readonly old: Original,
    private readonly tree: Tree,
  ) {
    this.parts = partsOf(tree, old.node as TextNode);
  }

  /** The source of a range of the text, or null if it has none that can stand alone. */
  passageOf(from: number, to: number): Passage | null {
    const { parts, tree, old } = this;
    const passages: Passage[] = [];
    let { part, spelled, read } = from < this.place.read ? { part: 0, spelled: 0, read: 0 } : this.place;
    for (; part < parts.length && parts[part].start < to; part++, spelled = 0) {
      const { index, token, start, end } = parts[part];
      if (end <= from) continue;
      read = Math.max(read, start);
      const rest: Token = {
        ...token,
        passage: token.passage.slice(spelled),
        value: old.text.slice(read, end),
      };
      const places = [Math.max(from, start) - read, Math.min(to, end) - read];
      const [first, last] = places.map((place) => align(rest, "read", place, tree.dtd));
      if (first.read !== places[0] || last.read !== places[1] || tree.source.isInSection(index)) return null;
      passages.push(rest.passage.slice(first.spelled, last.spelled));
      this.place = { part, spelled: spelled + last.spelled, read: read + last.read };
    }
    this.reached = to;
    return Passage.join(passages);
  }
}
