// A document in a language that its DTD does not read keeps that language's code. See `markup/unread-code.ts`.

import { HOLDS_BLOCK_END, mayEndBlock, type Objection } from "../../markup/unread-code.js";
import type { MarkupElement } from "../elements/element.js";
import { endIndexOf, endTagIndexOf, startIndexOf } from "../source/edges.js";
import { isOuterElement } from "../source/late-tags.js";
import { strayName } from "../source/strays.js";
import { inTheWay, refusalAt } from "../template/code.js";
import { unreadCodeOf } from "../template/unread.js";

/** Refuses an edit that needs all of an element, if the code may end that elsewhere. */
export function checkCutsNoUnreadCode(element: MarkupElement): void {
  const { tree } = element;
  const { source } = tree;
  const code = unreadCodeOf(tree);
  if (element.kind.container || isOuterElement(element)) return;
  checkHoldsNoBlockEnd(element);
  if (code === null) return;
  const range = { start: source.offsetOf(startIndexOf(element)), end: source.offsetOf(endIndexOf(element)) };
  const { omitEnd, empty } = element.kind.type;
  const lacksEndTag = !omitEnd && !empty && element.first !== null && endTagIndexOf(element) === undefined;
  const objection = code.cutBy(source.toString(), [{ ...range, lacksEndTag }]);
  if (objection !== null) throw refusalOf(objection, source.toString());
}

function checkHoldsNoBlockEnd(element: MarkupElement): void {
  const { tree } = element;
  const { source, grammar, repairs } = tree;
  const isUnknownEnd = (name: string | null): boolean =>
    name?.[0] === "/" && mayEndBlock(name.slice(1), grammar, tree.options);
  if (element.kind.type.empty || ![...repairs.strayNames].some(isUnknownEnd)) return;
  if (endTagIndexOf(element) !== undefined) return;
  const end = endIndexOf(element);
  for (
    let index = startIndexOf(element);
    index < end || (index < source.count && !source.ownerAt(index));
    index++
  )
    if (isUnknownEnd(strayName(source.at(index)))) throw inTheWay(tree, index, HOLDS_BLOCK_END);
}

export function refusalOf({ offset, why }: Objection, source: string): Error {
  return refusalAt(source, offset, why);
}
