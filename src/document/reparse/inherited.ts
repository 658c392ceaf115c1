// Formatting that was ended before a window, and that the parser is going to open again inside it. To write such a
// copy's tag, the element before it must get its end tag, and that lies outside the window.

import type { ElementType } from "../../parser/internal.js";
import type { MarkupNode } from "../nodes/node.js";
import { isCopy } from "../source/edges.js";
import { Role } from "../source/token.js";
import type { Excerpt } from "./excerpt.js";

/** The copies that the parser opens for such formatting, and the new links that put an end to an old one. */
export function inheritedCopiesOf(excerpt: Excerpt): Set<MarkupNode> {
  const waiting = endedTypesOf(excerpt);
  const copies = new Set<MarkupNode>();
  for (const { node, leaving } of waiting.length === 0 ? [] : excerpt.steps) {
    const succeeds = node.type === "element" && !leaving && (node.kind.type.reopensOnce || isCopy(node));
    const at = succeeds ? waiting.indexOf(node.kind.type) : -1;
    if (at < 0) continue;
    waiting.splice(at, 1);
    copies.add(node);
  }
  return copies;
}

/** Whether such formatting reaches the token at `edited` in the window, so that a wider window offers more fixes. */
export function reachesEdit(excerpt: Excerpt, reload: Excerpt, edited: number): boolean {
  const types = endedTypesOf(excerpt);
  if (types.length === 0) return false;
  const copies = inheritedCopiesOf(excerpt);
  const last = excerpt.left?.leftovers?.formatting.at(-1);
  const isDue = typeof last === "object" && last !== null;
  const isCopied = [...excerpt.steps, ...reload.steps].some(
    ({ node }) => node.type === "element" && types.includes(node.kind.type),
  );
  if (!isDue && !isCopied) return false;
  // Once the window holds an earlier copy of each, those can take the end tags.
  const earlier = excerpt.tokens.slice(0, Math.max(edited, 0));
  return (
    earlier.filter(({ owner, role }) => role === Role.Start && owner !== null && copies.has(owner)).length <
    types.length
  );
}

function endedTypesOf({ left }: Excerpt): ElementType[] {
  const formatting = left?.leftovers?.formatting ?? [];
  return formatting.flatMap((entry) => (typeof entry === "object" && entry !== null ? [entry.type] : []));
}
