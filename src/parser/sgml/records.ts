import { normalizeName } from "../input/characters.js";
import type { InputFrame } from "./input-frame.js";

/** A tag by which an element's end is told. One that closes itself tells nothing. */
const TAGS = /<(\/?[^\s<>/!?]+)(?:\s[^<>]*)?(?<!\/)>/g;

/**
 * Looks ahead for end tags. Under the rule `records`, that alone tells a bank's own aggregate from its own empty
 * field. Each piece of input is searched once, and only if a question is asked of it.
 */
export class EndTags {
  /** Up to this offset of the input, what comes has decided how something earlier was read. */
  reach = 0;
  /** For each piece, where its tags of each name stand, the last first. */
  private readonly pieces = new WeakMap<InputFrame, Map<string, number[]>>();

  /**
   * Whether the open element `name` has an end tag after `at`, before its parent's and before another of its name
   * begins. Undefined if the input so far does not tell.
   */
  comesFor(name: string, parent: string, frame: InputFrame, at: number): boolean | undefined {
    const tags = this.pieces.get(frame) ?? tagsIn(frame.text, at);
    this.pieces.set(frame, tags);
    const [end, twin, parentEnd] = [`/${name}`, name, `/${parent}`].map((tag) => {
      const places = tags.get(normalizeName(tag)) ?? [];
      while (places[places.length - 1] < at) places.pop();
      return places.at(-1) ?? frame.text.length;
    });
    const first = Math.min(end, twin, parentEnd);
    const found = first < frame.text.length;
    if (!found && !frame.whole) return undefined;
    if (end < parentEnd) this.reach = Math.max(this.reach, frame.endOf(first));
    return found && first === end;
  }
}

function tagsIn(text: string, from: number): Map<string, number[]> {
  const tags = new Map<string, number[]>();
  TAGS.lastIndex = from;
  for (const { 1: written, index } of text.matchAll(TAGS)) {
    const name = normalizeName(written);
    const places = tags.get(name) ?? [];
    places.push(index);
    tags.set(name, places);
  }
  for (const places of tags.values()) places.reverse();
  return tags;
}
