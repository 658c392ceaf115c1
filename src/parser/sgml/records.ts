import { normalizeName } from "../input/characters.js";
import type { InputFrame } from "./input-frame.js";

/** A tag by which an element's end is told. One that closes itself tells nothing. */
const TAGS = /<(\/?)([^\s<>/!?]+)(?:\s[^<>]*)?(?<!\/)>/g;

/**
 * Looks ahead for end tags. Under the rule `records`, that alone tells a bank's own aggregate from its own empty
 * field. Each piece of input is searched once, and only if a question is asked of it.
 */
export class EndTags {
  /** Up to this offset of the input, what comes has decided how something earlier was read. */
  reach = 0;
  /** For each piece, its tags of each name, the last first. */
  readonly #pieces = new WeakMap<InputFrame, Map<string, Found[]>>();

  /**
   * Whether the open element `name` has an end tag after `at` and before its parent's. An end tag belongs to the
   * nearest start tag of its name that has none. Undefined if the input so far does not tell.
   */
  comesFor(name: string, parent: string, frame: InputFrame, at: number): boolean | undefined {
    const tags = this.#pieces.get(frame) ?? tagsIn(frame.text, at);
    this.#pieces.set(frame, tags);
    const [end, parentEnd] = [name, parent].map((each) => {
      const found = tags.get(normalizeName(each)) ?? [];
      while (found[found.length - 1]?.at < at) found.pop();
      return found.at(-1)?.freeEnd ?? Infinity;
    });
    if (Math.min(end, parentEnd) === Infinity) return frame.whole ? false : undefined;
    if (end > parentEnd) return false;
    this.reach = Math.max(this.reach, frame.endOf(end));
    return true;
  }
}

interface Found {
  readonly at: number;
  /** Where the first end tag of this name stands, from here on, whose start tag came earlier. */
  readonly freeEnd: number | undefined;
}

function tagsIn(text: string, from: number): Map<string, Found[]> {
  const tags = new Map<string, Found[]>();
  const freeEnds = new Map<string, number[]>();
  TAGS.lastIndex = from;
  const all = Array.from(text.matchAll(TAGS), ({ 1: slash, 2: name, index }) => ({ slash, name, at: index }));
  for (const { slash, name, at } of all.reverse()) {
    const key = normalizeName(name);
    const [found, ends] = [tags.get(key) ?? [], freeEnds.get(key) ?? []];
    if (slash) ends.push(at);
    else ends.pop();
    found.push({ at, freeEnd: ends.at(-1) });
    tags.set(key, found);
    freeEnds.set(key, ends);
  }
  return tags;
}
