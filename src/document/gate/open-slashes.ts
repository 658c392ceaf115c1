// No edit rests on where a browser ends `<partial />`. See `source/slashes.ts`.

import { guessedExtent } from "../../markup/tags.js";
import { sameAttributes } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { contains, subtreeOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { endIndexOf, isCopy } from "../source/edges.js";
import { hasWrittenEnd, isOuterElement } from "../source/late-tags.js";
import { isLeftOpen, isSlashed, mayHaveOthersEndTag } from "../source/slashes.js";
import type { Token } from "../source/token.js";
import { inTheWay } from "../template/code.js";

/** Refuses an edit that needs the element's end, or only its tags, if a slash would put that elsewhere. */
export function checkEndNotGuessed(element: MarkupElement, onlyTags: boolean): void {
  if (!element.tree.repairs.hasSlashes || element.kind.container || isOuterElement(element)) return;
  const cause = causeOfGuess(element, onlyTags);
  if (cause !== undefined) throw guessedEnd(cause);
}

export function guessedEnd(element: MarkupElement): Error {
  return inTheWay(element.tree, element.tree.source.firstIndexOf(element), guessedExtent(element.name));
}

function causeOfGuess(element: MarkupElement, onlyTags: boolean): MarkupElement | undefined {
  const { type } = element.kind;
  const isOpen = !hasWrittenEnd(element);
  if (isCopy(element)) return originalOf(element);
  const open = onlyTags && isOpen ? undefined : openAtEndOf(element);
  if (open !== undefined) return open;
  // In `<div><div/>a</div>`, the inner one has taken the end tag of the outer.
  if (!element.tree.repairs.hasSlashed(type) || !(isOpen ? !type.omitEnd : mayHaveOthersEndTag(element)))
    return undefined;
  return subtreeOf(element).find(
    (node): node is MarkupElement => isSlashed(node) && node.kind.type === type && hasWrittenEnd(node),
  );
}

/** The element itself if it is left open, or one in it that may have kept it from ending earlier. */
function openAtEndOf(element: MarkupElement): MarkupElement | undefined {
  let endsOnlyIfInnermost = false;
  for (let at: MarkupNode | null = element; at?.type === "element"; at = at.lastChild) {
    const { scopes, foreign, rawText, omitEnd, relations } = at.kind.type;
    // A `<span/>` stops no end tag, but `<h2>` ends the heading of `<h1>a` and not that of `<h1><span/>a`.
    const stopsTags = scopes !== 0 || foreign || endsOnlyIfInnermost;
    const matters = at === element || rawText !== null || (stopsTags && hasMetTags(at));
    if (matters && isLeftOpen(at) && !holdsNothing(at)) return at;
    if (hasWrittenEnd(at)) break;
    endsOnlyIfInnermost ||= omitEnd || Boolean(relations.endsAnyOf);
  }
  return undefined;
}

/** Whether any tag came while the element was open, even one that was ignored. */
function hasMetTags(element: MarkupElement): boolean {
  const { source } = element.tree;
  const tokens = source.slice(
    source.firstIndexOf(element) + 1,
    Math.min(endIndexOf(element) + 1, source.count),
  );
  const isTheirs = ({ owner }: Token): boolean =>
    owner === null || (owner.type === "element" && contains(element, owner));
  return element.kind.type.container || tokens.some(isTheirs);
}

/** Then it ends at its tag under both readings. */
function holdsNothing(element: MarkupElement): boolean {
  const { type } = element.kind;
  const goesOn = type.container || (type.reopens && element.tree.repairs.hasCopied(type));
  return element.first === null && !goesOn && !hasWrittenEnd(element);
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
