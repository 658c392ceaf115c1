import type { Point } from "../model/cursor.js";
import { contentEndIndexOf, endIndexOf, isOnlyTrailing, startIndexOf } from "../source/edges.js";
import { Role } from "../source/token.js";

/** A point for new markup. Where ignored tags stand at the point, the markup goes after them unless it `leads`. */
export interface Place extends Point {
  readonly leads?: boolean;
  /** The index of the token before which the markup goes, if the point does not tell. */
  readonly index?: number | undefined;
}

/** The index of the token before which markup for a place goes. */
export function indexOfPoint({ parent, next: given, leads, index }: Place): number {
  if (index !== undefined) return index;
  const { source, syntax } = parent.tree;
  const next = given !== null && isOnlyTrailing(given) ? given.next : given;
  const before = given === null ? parent.lastChild : given.previousSibling;
  const previous = before !== null && isOnlyTrailing(before) ? before.previousSibling : before;
  // Under SGML and XML, what is ignored at a point is white space or a section's brackets, and markup goes after it.
  const hugs = leads === true && syntax.recoversLikeBrowser;
  if (hugs && previous !== null) return endIndexOf(previous);
  if (hugs && previous === null && !parent.kind.container && !parent.implied) {
    const first = source.firstIndexOf(parent) + 1;
    const dropped =
      parent.kind.type.dropsNewline && first < source.count && source.roleAt(first) === Role.Gap;
    if (!dropped) return first;
    return /^[\n\r&]/.test(source.at(first).passage.text) ? first + 1 : first;
  }
  if (next === null) return parent.kind.container ? source.count : contentEndIndexOf(parent);
  // Text that a table has pushed out stands before the table, but its source stands inside it.
  const isPushedOut = previous !== null && next.type === "element" && next.kind.type.container;
  return isPushedOut ? Math.max(startIndexOf(next), endIndexOf(previous)) : startIndexOf(next);
}

/** The place for an element's new content, now that the old has gone from `index`. A written start tag marks it. */
export function placeOfContent({ parent, next }: Point, index: number | undefined): Place {
  const isMarked = next === null && parent.first === null && parent.up !== null && !parent.implied;
  return isMarked && parent.tree.syntax.recoversLikeBrowser
    ? { parent, next, leads: true }
    : { parent, next, index };
}
