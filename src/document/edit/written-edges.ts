// Written tags mark the place. Mostly the tree agrees with them; this file is for the edges at which it does not.

import type { MarkupElement } from "../elements/element.js";
import {
  lineageOf,
  type Point,
  parentOf,
  pointAfter,
  pointBefore,
  siblings,
  subtreeOf,
} from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { contentEndIndexOf, endIndexOf, endTagIndexOf, isDistantEndTag } from "../source/edges.js";
import {
  afterHeadContent,
  bodyStartWithScripts,
  endTagOfLastCopy,
  isOuterElement,
  lateEndTagOf,
  lateStartTagOf,
  noscriptEndFrom,
} from "../source/late-tags.js";
import type { Extent } from "../source/ranges.js";
import { firstTokenOf } from "../source/source.js";
import { leavesNoscriptOpen } from "../source/strays.js";
import { Flag, has } from "../source/token.js";
import type { Editor } from "./editor.js";
import type { Place } from "./places.js";
import { pointAtToken } from "./probes.js";
import type { Destination } from "./targets.js";

/** The tokens of the tag that marks an edge, which are none if it is omitted. Null if the tree has it right. */
type Edge = Extent | null;

export function startEdgeOf(element: MarkupElement): Edge {
  if (!isOuterElement(element) || !element.tree.syntax.recoversLikeBrowser) return null;
  const tag = lateStartTagOf(element);
  if (tag !== null) return { start: tag, end: tag + 1 };
  return emptyAt(element.kind.type.shelters ? bodyStartWithScripts(element) : null);
}

export function endEdgeOf(element: MarkupElement): Edge {
  const { tree, kind } = element;
  if (!tree.syntax.recoversLikeBrowser || kind.type.empty) return null;
  const tag = endTagIndexOf(element);
  const late = (tag === undefined ? endTagOfLastCopy(element) : null) ?? lateEndTagOf(element);
  if (late !== null) return { start: late, end: late + 1 };
  const withScripts = kind.type.rawWhenScripting ? null : endWithScripts(element, tag);
  if (withScripts !== null) return emptyAt(withScripts);
  if (tag !== undefined) return isDistantEndTag(element, tag) ? { start: tag, end: tag + 1 } : null;
  // A head whose start tag came late goes on from there.
  const start = kind.type.merges ? null : lateStartTagOf(element);
  return start === null ? null : emptyAt(afterHeadContent(tree, start));
}

/** Where an element ends for a browser with scripts, if a `noscript` makes that another place. */
function endWithScripts(element: MarkupElement, endTag: number | undefined): number | null {
  const { tree } = element;
  const { source, grammar } = tree;
  if (!tree.repairs.hasNoscript) return null;
  const start = source.firstIndexOf(element);
  const end = endTag === undefined ? endIndexOf(element) : endTag + 1;
  if (has(source.at(start), Flag.InNoscript) && !isOuterElement(element)) {
    const close = endTag !== undefined || element.implied ? null : noscriptEndFrom(tree, start);
    return close !== null && close < end ? close : null;
  }
  const close = leavesNoscriptOpen(source.at(end - 1), grammar) ? noscriptEndFrom(tree, end) : null;
  if (close === null) return null;
  return isOuterElement(element) && !element.kind.type.merges ? afterHeadContent(tree, close) : close + 1;
}

/** Whether the element is a table that has pushed out content, which stands before it in the tree. */
export function hasPushedOut(element: MarkupElement): boolean {
  const { kind, previousSibling, tree } = element;
  if (!kind.type.container || previousSibling === null) return false;
  return endIndexOf(previousSibling) > tree.source.firstIndexOf(element);
}

/** Whether the element's tag stands in a table that has pushed it out, and that follows it in the tree. */
export function isPushedOut(element: MarkupElement): boolean {
  const { source, repairs } = element.tree;
  const index = source.firstIndexOf(element);
  const isItsTable = (node: MarkupNode): boolean =>
    node.type === "element" && node.kind.type.container && source.firstIndexOf(node) < index;
  return repairs.isDisplaced(element) && siblings(element.next).some(isItsTable);
}

/** The place at a table's start tag, if content that the table has pushed out stands between that and the table. */
export function placeBeforeTable(editor: Editor, table: MarkupElement): Place | null {
  if (!table.kind.type.container) return null;
  const { source } = editor.tree;
  const index = source.firstIndexOf(table);
  let next: MarkupNode = table;
  while (next.previousSibling !== null && source.firstIndexOf(next.previousSibling) > index)
    next = next.previousSibling;
  const { previousSibling } = next;
  // Pushed-out text joins the text before the table, and must be cut from it.
  if (previousSibling?.type === "text" && endIndexOf(previousSibling) > index)
    return pointAtToken(editor, index);
  return next === table ? null : { ...pointBefore(next), index };
}

/**
 * The point at a late end tag, such as a `</body>` that more content follows, as a child of `ancestor`. The elements
 * that are left open there would have ended at that tag, unless their own end tags are still to come.
 */
export function pointAfterUnclosed(editor: Editor, ancestor: MarkupElement, point: Point): Point {
  const open = unclosedAt(ancestor, point);
  if (open.length === 0 || point.next === null) return point;
  editor.touch(open[0]);
  for (const element of open.reverse()) editor.relink(siblings(point.next), pointAfter(element));
  return pointBefore(point.next);
}

/** The element that markup at a destination goes into. */
export function parentAt(place: Destination): MarkupElement {
  return place.within !== undefined && unclosedAt(place.within, place).length > 0
    ? place.within
    : place.parent;
}

/** The elements below `ancestor` that are open at a point, if all of them can end there. */
function unclosedAt(ancestor: MarkupElement, point: Point): MarkupElement[] {
  const lineage = lineageOf(point.parent);
  const open = lineage.slice(lineage.indexOf(ancestor) + 1);
  const canEnd = (element: MarkupElement): boolean =>
    endTagIndexOf(element) === undefined && !element.kind.type.rawWhenScripting && !element.kind.type.part;
  return lineage.includes(ancestor) && open.every(canEnd) && point.next !== null ? open : [];
}

/**
 * The source of a head, a body, a `noscript` or an element that ends in one, with or without its tags, if that is not
 * just its nodes'. For these the written tags say what is inside, since that is what a browser with scripts goes by.
 */
export function writtenExtentOf(element: MarkupElement, withTags: boolean): Extent | null {
  if (!isOuterElement(element) && !element.kind.type.rawWhenScripting && !endsInOwnNoscript(element))
    return null;
  const [first, last] = [startEdgeOf(element), endEdgeOf(element)];
  if (first === null && last === null && !enclosesOthers(element)) return null;
  const own = element.tree.source.firstIndexOf(element);
  const start = withTags ? (first?.start ?? own) : (first?.end ?? own + 1);
  const end = withTags ? (last?.end ?? endIndexOf(element)) : (last?.start ?? contentEndIndexOf(element));
  return { start, end: Math.max(start, end) };
}

/** Whether it is a `noscript` with a comment between its tags that a `</body>` has put outside it. */
function enclosesOthers(element: MarkupElement): boolean {
  const end = element.kind.type.rawWhenScripting ? endTagIndexOf(element) : undefined;
  if (end === undefined) return false;
  const { source } = element.tree;
  const own = new Set(subtreeOf(element));
  return source
    .slice(source.firstIndexOf(element), end)
    .some(({ owner }) => owner?.type === "comment" && !own.has(owner));
}

/** Whether it ends early only without scripts, as the paragraph does in `<p><noscript><div>`. */
function endsInOwnNoscript(element: MarkupElement): boolean {
  const { source, repairs, grammar } = element.tree;
  if (!repairs.hasNoscript || element.implied || endTagIndexOf(element) !== undefined) return false;
  if (element.kind.type.reopens || has(source.at(source.firstIndexOf(element)), Flag.InNoscript))
    return false;
  return leavesNoscriptOpen(source.at(endIndexOf(element) - 1), grammar);
}

function emptyAt(index: number | null): Edge {
  return index === null ? null : { start: index, end: index };
}

/** Whether it is the top level of a page, or its `html`, `head` or `body`. */
export function isSkeleton(element: MarkupElement): boolean {
  const { tree, up } = element;
  return tree.syntax.recoversLikeBrowser && (up === null ? !tree.isFragment : isOuterElement(element));
}

/** Whether it is a head that has taken in an element from after its end tag. */
export function goesOnAfterEndTag(element: MarkupElement): boolean {
  const { lastChild, tree, kind } = element;
  if (lastChild === null || kind.type.merges || !isOuterElement(element)) return false;
  return tree.source.firstIndexOf(lastChild) > (endTagIndexOf(element) ?? tree.source.count);
}

/** Whether a `noscript` makes the element hold other things than its written tags do. */
export function isSplit(node: MarkupNode): boolean {
  if (node.type !== "element" || node.up === null || !isReadInTwoWays(node)) return false;
  if (!isOuterElement(node)) return writtenExtentOf(node, true) !== null;
  const { body } = node.document;
  return node.up.up !== null && body !== null && isInNoscript(body);
}

/** Whether the element stands between the tags of a `noscript`, and is not in it. */
export function isSpilled(node: MarkupNode): boolean {
  if (node.type !== "element" || !isInNoscript(node)) return false;
  if (node.kind.type.rawWhenScripting || isOuterElement(node)) return false;
  const parent = parentOf(node);
  return parent.up === null || isOuterElement(parent) || !isInNoscript(parent);
}

const isReadInTwoWays = ({ tree }: MarkupElement): boolean =>
  tree.repairs.hasNoscript && tree.options.scripting !== true;
const isInNoscript = (element: MarkupElement): boolean =>
  isReadInTwoWays(element) && has(firstTokenOf(element), Flag.InNoscript);
