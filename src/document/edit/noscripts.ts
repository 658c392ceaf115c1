// What an edit must see to before it changes a `noscript`, or something near one. `reparse/noscript.ts` does the rest.

import { isBlank } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { lineageOf } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { endIndexOf, endTagIndexOf, isCopy } from "../source/edges.js";
import { isOuterElement, lateEndTagOf, noscriptEndFrom } from "../source/late-tags.js";
import { firstTokenOf } from "../source/source.js";
import { leavesNoscriptOpen, tagNameIn } from "../source/strays.js";
import { Flag, has, Role, type Token } from "../source/token.js";

/** Whether a browser with scripts finds markup beside a node, or `inside` it, in a `noscript`. Null if in doubt. */
export function isInNoscript(node: MarkupNode, inside: boolean): boolean | null {
  const { source, repairs, grammar } = node.tree;
  if (!repairs.hasNoscript || node.up === null) return null;
  if (node.type === "element" && isOuterElement(node)) return false;
  const index = source.firstIndexOf(node);
  if (node.type === "element" && node.kind.type.rawWhenScripting)
    return inside || (isNestedNoscript(node) ? null : false);
  if (!has(source.at(index), Flag.InNoscript)) return false;
  return leavesNoscriptOpen(source.at(endIndexOf(node) - 1), grammar) ? true : null;
}

/** Whether it is a `noscript` that a browser with scripts reads as text of another, whose end tag it then shares. */
export function isNestedNoscript(node: MarkupNode): boolean {
  if (node.type !== "element" || !node.kind.type.rawWhenScripting) return false;
  const { source, grammar } = node.tree;
  const start = source.firstIndexOf(node);
  return start > 0 && leavesNoscriptOpen(source.at(start - 1), grammar);
}

/** Refuses to change the tags of a `noscript` in or around another: the two readings pair them differently. */
export function checkNotNested(node: MarkupNode): void {
  if (node.type !== "element" || !node.kind.type.rawWhenScripting) return;
  const { tree, name } = node;
  const { source } = tree;
  const start = source.firstIndexOf(node);
  const close = noscriptEndFrom(tree, start) ?? source.count;
  const endsOuter = isNestedNoscript(node) && close < endIndexOf(node);
  const isNamesake = ({ owner, passage }: Token): boolean =>
    owner?.type !== "text" && tagNameIn(passage.text) === name;
  if (endsOuter || source.slice(start + 1, close).some(isNamesake)) {
    throw refusal(`one <${name}> stands in another here, and browsers differ on which one an end tag closes`);
  }
}

/** As `checkNotNested`, and also where an element left open makes one `noscript` take the end tag of the next. */
export function checkOwnsItsTags(element: MarkupElement): void {
  checkNotNested(element);
  if (!element.kind.type.rawWhenScripting) return;
  const { source } = element.tree;
  const start = source.firstIndexOf(element);
  const close = noscriptEndFrom(element.tree, start);
  const end = endTagIndexOf(element);
  if (close === null || close === end) return;
  const isNested = isNestedNoscript(element);
  if (isNested && lateEndTagOf(element) === null) return;
  if (
    isNested ||
    source.roleAt(close) === Role.End ||
    (end !== undefined && has(source.at(end), Flag.InNoscript))
  ) {
    throw refusal(`browsers differ on which end tag closes this <${element.name}>`);
  }
}

/** Refuses to put `noscript` tags at a copy of formatting, which has no tags of its own to say where they belong. */
export function checkCanHide(node: MarkupNode, { type }: Kind): void {
  if (type.rawWhenScripting && isCopy(node))
    throw refusal(
      `this <${node.name}> is a copy that the parser made, so no tags say what a <${type.name}> would hold`,
    );
}

/** Whether just one of an element and its text is in a `noscript` for a browser with scripts. */
export function isPartedByNoscript(element: MarkupElement, text: MarkupNode): boolean {
  const isHidden = (node: MarkupNode): boolean => has(firstTokenOf(node), Flag.InNoscript);
  return isHidden(text) !== (isHidden(element) && !isOuterElement(element));
}

/** As `checkNotNested`, for a node that goes with all it holds. End tags that come together close the same content. */
export function checkCanGoWhole(node: MarkupNode): void {
  if (node.type !== "element" || !node.kind.type.rawWhenScripting) return;
  const { source } = node.tree;
  const close = noscriptEndFrom(node.tree, source.firstIndexOf(node));
  const end = endTagIndexOf(node);
  const isIdle = ({ role, passage }: Token): boolean => role === Role.End || isBlank(passage.text);
  const endsTogether =
    close !== null && end !== undefined && close < end && source.slice(close, end).every(isIdle);
  if (!endsTogether) checkNotNested(node);
}

/**
 * Refuses to take away an element that was left open in a `noscript` and has content from after that, or that holds
 * the tag at which a browser with scripts ends the `noscript`.
 */
export function checkNotSpilled(element: MarkupElement): void {
  const { tree } = element;
  const { source } = tree;
  if (!tree.repairs.hasNoscript || isOuterElement(element) || element.kind.container) return;
  const start = source.firstIndexOf(element);
  if (!has(source.at(start), Flag.InNoscript)) return;
  const isContent = (token: Token): boolean =>
    token.owner !== null &&
    token.role !== Role.End &&
    !has(token, Flag.InNoscript) &&
    !isBlank(token.passage.text);
  const endsOuter = ({ owner, role }: Token): boolean =>
    role === Role.End && owner?.type === "element" && owner !== element && owner.kind.type.rawWhenScripting;
  const tokens = source.slice(start, Math.max(start, endIndexOf(element)));
  const outer = lineageOf(element).find(({ kind }) => kind.type.rawWhenScripting);
  const hasOtherEnd = outer === element || (outer !== undefined && endTagIndexOf(outer) !== undefined);
  if (tokens.some(isContent) || (!hasOtherEnd && tokens.some(endsOuter))) {
    throw refusal(
      `this <${element.name}> is left open in a <noscript>, so what it holds depends on whether scripts run`,
    );
  }
}
