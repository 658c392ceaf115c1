import { UsageError } from "../../errors.js";
import { Passage } from "../../markup/passage.js";
import {
  closesItself,
  isStartTag,
  partsOf,
  spellEndTag,
  spellStartTag,
  takesEndTag,
} from "../../markup/tags.js";
import { NO_ATTRIBUTES } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { contains, lineageOf, pointAfter, pointBefore, siblings } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkNode, type EditTarget } from "../nodes/targets.js";
import { refusal } from "../reparse/terms.js";
import { endIndexOf, endTagIndexOf, isDistantEndTag } from "../source/edges.js";
import { isOuterElement, lateEndTagOf } from "../source/late-tags.js";
import { markupOfNodes, safeStartTag } from "../source/markup.js";
import { opensNull } from "../source/shorthand.js";
import { firstTokenOf } from "../source/source.js";
import { Flag, has, newToken, Role } from "../source/token.js";
import { type Editor, openedTokens } from "./editor.js";
import { guardTag } from "./entities.js";
import { checkTagName } from "./names.js";
import { checkCanHide, checkNotSpilled, checkOwnsItsTags, isInNoscript } from "./noscripts.js";
import { optionsInside, readMarkup } from "./reading.js";
import { tryUnwrapping } from "./shortcut.js";
import { asGap, dropLateEndTag } from "./taking-out.js";
import { outerSpan, type Placement, placeAt, placeInTree, type Span } from "./targets.js";
import { checkCanUnwrap, checkHasInside, checkInThisFile, checkWhole } from "./template-guard.js";
import {
  endEdgeOf,
  hasPushedOut,
  isPushedOut,
  placeBeforeTable,
  pointAfterUnclosed,
} from "./written-edges.js";

export function renameElement(editor: Editor, element: MarkupElement, name: string): MarkupElement {
  retag(editor, element, name);
  editor.checkOrRepair();
  return element;
}

/** Changes the name in an element's tags, and leaves the check to the caller. */
export function retag(editor: Editor, element: MarkupElement, name: string): void {
  const { tree } = editor;
  const { source } = tree;
  const old = element.kind.type;
  const kind = kindInside(editor, name, old.foreign ? element : null);
  const { type } = kind;
  if (kind.matches(element.kind)) return;
  if (type.empty && !type.foreign && element.first !== null) {
    throw new UsageError(
      "empty-element",
      `<${type.name}> is an empty element, and this <${old.name}> has content`,
    );
  }
  if (type.rawWhenScripting && has(firstTokenOf(element), Flag.InNoscript)) {
    throw refusal(`browsers differ on which end tag closes a <${type.name}> that stands in another`);
  }
  checkCanHide(element, kind);
  guardTag(source, source.firstIndexOf(element));
  checkOwnsItsTags(element);
  checkInThisFile(element);
  checkWhole(element);
  checkHasInside(element);
  editor.touch(element);
  editor.reviewTagsOf(element);
  editor.crossesNoscript = old.rawWhenScripting || type.rawWhenScripting;
  const token = firstTokenOf(element);
  const tag = isStartTag(token.passage.text) ? token.passage : new Passage(safeStartTag(element, token));
  const renamed = tag.replace(1, partsOf(tag.text, old).nameEnd, type.dtd.spellName(type.name));
  const endTag = opensNull(renamed.text) ? "/" : spellEndTag(type);
  const endTags = takesEndTag(type, renamed.text) ? [newToken(element, Role.End, endTag)] : [];
  const late = tree.syntax.recoversLikeBrowser && !isOuterElement(element) ? lateEndTagOf(element) : null;
  const end = endTagIndexOf(element);
  // With both of its tags renamed, the element holds what its author put between them.
  const endsLate = late !== null && source.roleAt(late) === Role.Gap && end === undefined;
  editor.followsTags = endsLate || hasPushedOut(element);
  if (endsLate) editor.splice(late, 1, endTags);
  else if (end !== undefined && !isDistantEndTag(element, end)) editor.splice(end, 1, endTags);
  else if (end !== undefined || !type.omitEnd || closesItself(tag.text, old)) {
    if (end !== undefined) editor.splice(end, 1, [asGap(source.at(end))]);
    editor.splice(endIndexOf(element), 0, endTags);
  }
  const flags = editor.followsTags ? Flag.Parsed | (token.flags & Flag.InNoscript) : 0;
  editor.splice(editor.startTagIndexOf(element), 1, [{ ...newToken(element, Role.Start, renamed), flags }]);
  tree.rekind(element, kind);
  editor.addSubject(element);
}

export function unwrapElement(editor: Editor, element: MarkupElement): void {
  checkCanUnwrap(element);
  checkOwnsItsTags(element);
  if (tryUnwrapping(editor, element)) return;
  dropLateEndTag(editor, element);
  editor.unwrap(element);
  editor.checkOrRepair();
}

/** Puts an element, given by name or as markup, around a node. */
export function wrapNode(editor: Editor, target: EditTarget, wrapper: string): MarkupElement {
  const node = checkNode(target, editor.tree);
  const inNoscript = isInNoscript(node, false);
  checkWhole(node);
  const span = writtenSpanOf(editor, target);
  editor.inNoscript = inNoscript;
  const [from, to] = span;
  let element: MarkupElement;
  if (wrapper.includes("<")) element = wrapInMarkup(editor, span, wrapper);
  else {
    const kind = checkHolder(kindInside(editor, wrapper, from.parent.kind.type.foreign ? from.parent : null));
    element = editor.wrap(from, to, kind, spellStartTag(kind.type, NO_ATTRIBUTES));
  }
  for (let at = node.up; at !== null && at !== from.parent; at = at.up) checkCanHide(node, at.kind);
  editor.addSubject(element);
  editor.checkOrRepair();
  if (!element.isConnected) throw refusal(`<${element.name}> would be dropped on reading`);
  return element;
}

/** A node, and whatever else the parser has taken from between its tags and put beside it. */
function writtenSpanOf(editor: Editor, target: EditTarget): Span {
  const span = outerSpan(editor, target);
  const node = checkNode(target, editor.tree);
  if (node.type !== "element" || node.up === null || isOuterElement(node)) return span;
  const edge = endEdgeOf(node);
  const end = edge === null ? null : markerAfter(editor, node, edge.end);
  const start = placeBeforeTable(editor, node)?.next ?? node;
  if (end !== null && end.up !== node.up && node.kind.type.rawWhenScripting) {
    throw refusal(`without scripts, the tags of this <${node.name}> lie in different elements`);
  }
  if (end !== null && isPushedOut(node))
    throw refusal(`this <${node.name}> begins inside a table and ends outside it`);
  const from = editor.isMarker(start) ? pointAfter(start) : pointBefore(start);
  return [from, end?.up === node.up ? pointBefore(end) : pointAfter(node)];
}

/** Marks the place after an element's late end tag. A wrapper's end tag there ends the blocks that were left open. */
function markerAfter(editor: Editor, element: MarkupElement, index: number): MarkupNode | null {
  const point = editor.pointAtToken(index);
  const { type } = element.kind;
  // Formatting that is open there goes on after the wrapper, so it must not be ended.
  const goesOn = point.next?.next !== null && lineageOf(point.parent).some(({ kind }) => kind.type.reopens);
  if (goesOn || type.reopens || type.rawWhenScripting || element.up === null) return point.next;
  return pointAfterUnclosed(editor, element.up, point).next;
}

/** As in jQuery, the content goes into the innermost first element of the markup. */
function wrapInMarkup(editor: Editor, [from, to]: Span, markup: string): MarkupElement {
  const options = optionsInside(editor.tree, from.parent, true);
  // The markup is read twice, the second time with the end tags that it may lack.
  const { nodes, tokens } = readMarkup(
    editor,
    markupOfNodes(readMarkup(editor, markup, options).nodes),
    options,
  );
  const [outer, ...others] = nodes.filter((node) => node.type === "element");
  if (outer === undefined || others.length > 0) {
    throw new UsageError("invalid-wrapper", "the wrapper must be one element that can stand at this place");
  }
  let inner = outer;
  for (let child = firstHolderIn(inner); child !== undefined; child = firstHolderIn(inner)) inner = child;
  const { type } = checkHolder(inner.kind);
  const withEndTag = tokens.flatMap((token) =>
    token.owner === inner && closesItself(token.passage.text, type)
      ? openedTokens(inner, token.passage)
      : [token],
  );
  if (!withEndTag.some(({ owner, role }) => owner === inner && role === Role.End)) {
    throw refusal(`<${inner.name}> cannot be closed at this place`);
  }
  editor.surround(from, to, { nodes, tokens: withEndTag }, inner);
  return outer;
}

function firstHolderIn(element: MarkupElement): MarkupElement | undefined {
  return siblings(element.first)
    .filter((node) => node.type === "element")
    .find(({ kind }) => !kind.type.empty);
}

export function moveNode(
  editor: Editor,
  target: EditTarget,
  reference: EditTarget,
  placement: Placement,
): void {
  const [from, to] = outerSpan(editor, target);
  const nodes = siblings(from.next, to.next);
  const place = placeInTree(editor, reference, placement);
  const { parent, next } = place;
  if (nodes.some((node) => contains(node, parent))) {
    throw new UsageError("circular-move", "an element cannot be moved into itself");
  }
  if (parent === from.parent && (next === to.next || nodes.includes(next as MarkupNode)))
    return void editor.checkOrRepair();
  // One check would parse everything between the two places, so each place gets its own. The first check may
  // join or replace texts and implied elements, so this works only if the place is named by an element that lasts.
  const anchor = checkNode(reference, editor.tree);
  const separate = anchor.type === "element" && (!anchor.implied || isOuterElement(anchor));
  if (!separate) checkWhole(anchor);
  for (const node of nodes) if (node.type === "element") checkMovable(node);
  const loose = editor.remove(nodes);
  for (const node of nodes) editor.addSubject(node);
  editor.toleratesBlanks = separate && editor.tree.syntax.recoversLikeBrowser;
  if (separate) editor.checkOrRepair();
  else editor.history.flush();
  editor.insert(loose, separate ? placeAt(editor, reference, placement) : place);
  // What was written out for a copy of moved formatting may be needless again.
  for (const node of nodes) if (node.type === "element" && node.kind.type.reopens) editor.reviewTagsOf(node);
  editor.checkOrRepair();
}

export function checkMovable(element: MarkupElement): void {
  checkOwnsItsTags(element);
  if (element.kind.type.rawWhenScripting && lateEndTagOf(element) !== null) {
    throw refusal(
      `without scripts, this <${element.name}> does not end at its end tag; remove it and insert its markup`,
    );
  }
  checkNotSpilled(element);
}

/** The kind of a new element. It is foreign if `model`, the element that it follows in this, is. */
function kindInside({ tree }: Editor, name: string, model: MarkupElement | null): Kind {
  return tree.kinds.of(checkTagName(name, tree.dtd), model?.namespace);
}

export function checkHolder(kind: Kind): Kind {
  if (!kind.type.empty || kind.type.foreign) return kind;
  throw new UsageError("empty-element", `<${kind.name}> is an empty element, and cannot have content`);
}
