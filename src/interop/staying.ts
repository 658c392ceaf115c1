import { isOuterElement } from "../document/internal.js";
import { heaviestRising } from "./sequences.js";
import { elementOf, flatten, hasSameChildren, isEmptyText, type Original, type Wanted } from "./shapes.js";

/**
 * Decides which of the changed nodes' children stay where they are in the source. It looks through new elements and
 * removed ones, so wrapping and unwrapping move nothing. Only elements move; any other node is written again.
 */
export function markStaying(changed: readonly Wanted[]): void {
  const homes = new Map<Original, Wanted>();
  const parents: Wanted[] = [];
  for (const parent of changed) {
    if (hasSameChildren(parent)) for (const child of parent.children) child.stays = true;
    else if (parent.origin !== null) parents.push(parent);
  }
  for (const parent of parents.filter(({ keeps }) => keeps)) {
    const old = flatten((parent.origin as Original).children, ({ keeper }) => keeper === null);
    for (const original of old) homes.set(original, parent);
  }
  const leaving: Original[] = [];
  for (const parent of parents) {
    const inside = flatten(parent.children, ({ origin }) => origin === null);
    const kept = inside.filter(({ keeps }) => keeps);
    const candidates = kept.filter(
      (child) => homes.get(child.origin as Original) === parent && !isEmptyText(child),
    );
    for (const child of heaviestRising(candidates, ({ origin }) => (origin as Original).index, weightOf)) {
      child.stays = true;
      for (let at = child.parent as Wanted; at !== parent && at.lead === null; at = at.parent as Wanted)
        at.lead = child;
    }
    for (const child of kept)
      if (!child.stays && child.type !== "element") leaving.push(child.origin as Original);
  }
  for (const original of leaving) original.keeper = null;
}

/** What it would cost to move a node. Half a block of code cannot move, nor can a body, and texts are seldom moved. */
function weightOf(wanted: Wanted): number {
  if (wanted.type !== "element") return wanted.type === "text" || wanted.type === "comment" ? 3 : 1000;
  return isOuterElement(elementOf(wanted.origin as Original)) ? 1000 : 2;
}
