// Where a node begins and ends among the tokens. In tag soup that takes care: a browser that repairs
// `<a><p>x</a>` puts a copy of the link around `x`, but reports that copy only at the `</a>`.

import type { MarkupElement } from "../elements/element.js";
import { contains, following, parentOf, siblings } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { firstTokenOf, type Source, sourceOf } from "./source.js";
import { Role } from "./token.js";

/** The index of the element's end tag, if it has one. */
export function endTagIndexOf(element: MarkupElement): number | undefined {
  const source = sourceOf(element);
  return source.indexesOf(element).find((index) => source.roleAt(index) === Role.End);
}

/** Whether other content stands between an element's own and its end tag, as `x` does for the link above. */
export function isDistantEndTag(element: MarkupElement, index: number): boolean {
  if (!element.kind.type.reopens) return false;
  if (isReportedLate(element)) return true;
  const source = sourceOf(element);
  let before = index - 1;
  while (source.roleAt(before) === Role.Gap || source.roleAt(before) === Role.Repeat) before--;
  return !contains(element, source.ownerAt(before) ?? element);
}

/** The index of the token that the node's source begins with. */
export function startIndexOf(node: MarkupNode): number {
  const source = sourceOf(node);
  let outer = node;
  while (outer.type === "element" && isEnclosingCopy(outer)) outer = parentOf(outer);
  let start = outer === node ? source.firstIndexOf(node) : source.firstIndexOf(outer) + 1;
  // A copy can also be put around a block that had begun already.
  for (let at: MarkupNode | null = node; at !== null && isCopy(at); ) {
    start = Math.min(start, source.firstIndexOf(at));
    at = at.first ?? (isReportedLate(at) ? at.next : null);
    if (at !== null) start = Math.min(start, source.firstIndexOf(at));
  }
  return start;
}

/** The index after the node's source, without the white space that it took from after `</body>`. */
export function endIndexOf(node: MarkupNode): number {
  const candidates = [node];
  let end = 0;
  for (const each of candidates) end = Math.max(end, endOfLastDescendant(each, candidates));
  return end;
}

/** Adds to `others` the nodes on the way that may end later still. */
function endOfLastDescendant(node: MarkupNode, others: MarkupNode[]): number {
  const source = sourceOf(node);
  let end = 0;
  for (let at = node; ; ) {
    if (at.type !== "element") {
      const last = source.indexesOf(at).findLast((index) => source.roleAt(index) !== Role.Trailing);
      const after = (last ?? source.firstIndexOf(at)) + 1;
      return Math.max(end, closesSection(source, after) ? after + 1 : after);
    }
    const tag = endTagIndexOf(at);
    if (tag !== undefined && !isDistantEndTag(at, tag)) return Math.max(end, tag + 1);
    // What a table pushes out comes before it in the tree, but can come last in its source.
    if (at.kind.type.container) return Math.max(end, indexOfFollowing(at));
    const reportedLate = isReportedLate(at);
    if (!reportedLate) end = Math.max(end, source.firstIndexOf(at) + 1);
    const last = lastSpelledChild(at);
    if (last === null) return reportedLate ? Math.max(end, startIndexOf(at)) : end;
    // In `<template><tr>x<td>`, the row pushes `x` out to after itself, and then goes on.
    if (at.kind.type.adapts) for (const child of siblings(at.first, last)) others.push(child);
    at = last;
  }
}

/** The index before which a last child goes. */
export function contentEndIndexOf(element: MarkupElement): number {
  const tag = endTagIndexOf(element);
  if (tag !== undefined && !isDistantEndTag(element, tag)) return tag;
  const last = lastSpelledChild(element);
  if (element.kind.type.container)
    return last === null ? sourceOf(element).firstIndexOf(element) + 1 : endIndexOf(last);
  return last !== null && isCopy(element) ? endIndexOf(last) : endIndexOf(element);
}

/** Whether the node is formatting that the parser has opened again. */
export function isCopy(node: MarkupNode): node is MarkupElement & { readonly implied: true } {
  return node.type === "element" && node.kind.type.reopens && node.implied;
}

/** Whether it is a copy that a repair has put around all that a block held so far, like the one around `x` above. */
export function isEnclosingCopy(element: MarkupElement): boolean {
  const { up, tree } = element;
  if (up === null || up.first !== element || !isCopy(element)) return false;
  return tree.repairs.isDisplaced(element) && tree.repairs.isDisplaced(up) && !up.kind.type.fosters;
}

/** Whether the node is nothing but white space from after `</body>`. */
export function isOnlyTrailing(node: MarkupNode): boolean {
  return node.type === "text" && firstTokenOf(node).role === Role.Trailing;
}

/** Whether it is a copy whose token comes after the start tag of the block that follows it. */
function isReportedLate(element: MarkupElement): boolean {
  let { next } = element;
  while (next !== null && isCopy(next)) next = next.first ?? next.next;
  if (next?.type !== "element" || next.kind.type.container || !isCopy(element)) return false;
  const source = sourceOf(element);
  return source.firstIndexOf(next) < source.firstIndexOf(element);
}

/** Whether the token is the `]]>` of a section that holds all of the token before it. */
function closesSection(source: Source, index: number): boolean {
  if (index === source.count || source.roleAt(index) !== Role.Gap) return false;
  return source.at(index).passage.text.startsWith("]]>") && source.isInSection(index - 1);
}

function lastSpelledChild({ lastChild }: MarkupElement): MarkupNode | null {
  return lastChild !== null && isOnlyTrailing(lastChild) ? lastChild.previousSibling : lastChild;
}

function indexOfFollowing(element: MarkupElement): number {
  const source = sourceOf(element);
  let at: MarkupNode | null = element;
  for (; at.next === null && at.up !== null; at = at.up) {
    const tag = at.up.kind.container ? undefined : endTagIndexOf(at.up);
    if (tag !== undefined) return tag;
  }
  at = following(at, at.up ?? at, false);
  return at === null ? source.count : startIndexOf(at);
}
