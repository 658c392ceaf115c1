import { type ContentState, TEXT } from "../../dtd/automaton.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import { type Children, vocabularyOf } from "./children.js";

/** A child: an element's type, or `null` for text that is not just white space. */
export type Child = ElementType | null;

/**
 * The names of the elements, and `TEXT`, that fit between two runs of children and put none of the later ones
 * out of place. Content that is still missing is no obstacle, so that an element can be filled child by child.
 */
export function insertable(
  grammar: Grammar,
  children: Children,
  before: readonly Child[],
  after: readonly Child[],
): string[] {
  for (const child of before) children.state = children.after(children.keyFor(child));
  const later = after.map((child) => children.keyFor(child));
  const counts = new Map<ContentState | null, number>();
  const faultsFrom = (from: ContentState | null): number => {
    let count = counts.get(from);
    if (count !== undefined) return count;
    let state = from;
    count = 0;
    for (const key of later) {
      const next = children.after(key, state);
      // A child that fits once others are put before it is not out of place.
      if (children.misfit(key, state) === "model" && next === state) count++;
      state = next;
    }
    counts.set(from, count);
    return count;
  };
  const { custom } = vocabularyOf(grammar);
  const types = grammar.dtd.elementNames
    .map((key) => grammar.typeOfKey(key))
    .filter((type) => type !== custom);
  const names = [null, ...types].flatMap((type) => {
    const key = children.keyFor(type);
    const fits =
      children.misfit(key) === null && faultsFrom(children.after(key)) <= faultsFrom(children.state);
    return fits ? [type?.name ?? TEXT] : [];
  });
  return [...new Set(names)].sort();
}
