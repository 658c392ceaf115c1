// No edit rests on where a browser ends `<partial />`. See `source/slashes.ts`.

import { guessedExtent } from "../../markup/tags.js";
import { sameAttributes } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { subtreeOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { isCopy } from "../source/edges.js";
import { isOuterElement } from "../source/late-tags.js";
import { hasEndTag, isLeftOpen, isSlashed, mayHaveOthersEndTag } from "../source/slashes.js";
import { inTheWay } from "../template/code.js";

/** Refuses an edit that needs the element's end, if a slash would put that elsewhere. */
export function checkEndNotGuessed(element: MarkupElement): void {
  if (!element.tree.repairs.hasSlashes || element.kind.container || isOuterElement(element)) return;
  const cause = causeOfGuess(element);
  if (cause !== undefined) throw guessedEnd(cause);
}

export function guessedEnd(element: MarkupElement): Error {
  return inTheWay(element.tree, element.tree.source.firstIndexOf(element), guessedExtent(element.name));
}

function causeOfGuess(element: MarkupElement): MarkupElement | undefined {
  const { type } = element.kind;
  const isOpen = !hasEndTag(element);
  if (isCopy(element)) return originalOf(element);
  // What is still open at the element's end may have kept it from ending earlier.
  let endsOnlyIfInnermost = false;
  for (let at: MarkupNode | null = element; at?.type === "element"; at = at.lastChild) {
    const { scopes, foreign, rawText, omitEnd, relations } = at.kind.type;
    // A `<span/>` stops no end tag, but `<h2>` ends the heading of `<h1>a` and not that of `<h1><span/>a`.
    const matters = at === element || scopes !== 0 || foreign || rawText !== null || endsOnlyIfInnermost;
    if (matters && isLeftOpen(at) && !holdsNothing(at)) return at;
    if (hasEndTag(at)) break;
    endsOnlyIfInnermost ||= omitEnd || Boolean(relations.endsAnyOf);
  }
  // In `<div><div/>a</div>`, the inner one has taken the end tag of the outer.
  if (!element.tree.repairs.hasSlashed(type) || !(isOpen ? !type.omitEnd : mayHaveOthersEndTag(element)))
    return undefined;
  return subtreeOf(element).find(
    (node): node is MarkupElement => isSlashed(node) && node.kind.type === type && hasEndTag(node),
  );
}

/** Then it ends at its tag under both readings. */
function holdsNothing(element: MarkupElement): boolean {
  const { type } = element.kind;
  const goesOn = type.container || (type.reopens && element.tree.repairs.hasCopied(type));
  return element.first === null && !goesOn && !hasEndTag(element);
}

/** The formatting with a slash that a browser has opened again as this copy. */
function originalOf(copy: MarkupElement): MarkupElement | undefined {
  const { source, repairs } = copy.tree;
  for (let index = repairs.hasSlashed(copy.kind.type) ? source.firstIndexOf(copy) : -1; index >= 0; index--) {
    const owner = source.ownerAt(index);
    if (owner?.type !== "element" || owner.kind.type !== copy.kind.type || owner.implied) continue;
    if (sameAttributes(owner.attributes, copy.attributes)) return isSlashed(owner) ? owner : undefined;
  }
  return undefined;
}
