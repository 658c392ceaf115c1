import { UsageError } from "../../errors.js";
import { MarkupElement } from "../elements/element.js";
import { ImpliedParagraph } from "../elements/implied-paragraph.js";
import { invalid } from "../model/arguments.js";
import { commonAncestor, type Point, pointAfter, pointBefore } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkNode, type EditTarget } from "../nodes/targets.js";
import { refusal } from "../reparse/terms.js";
import { Flag, has, Role } from "../source/token.js";
import type { Editor } from "./editor.js";
import { isInNoscript } from "./noscripts.js";
import { makeExplicit } from "./paragraphs.js";
import type { Place } from "./places.js";
import { checkEnd, checkHasInside, checkInThisFile, indexBeforeBlock } from "./template-guard.js";
import { endEdgeOf, placeBeforeTable, pointAfterUnclosed, startEdgeOf } from "./written-edges.js";

/** A place in relation to an element, named as the edit methods are. */
export type Placement = "beforeStart" | "afterStart" | "beforeEnd" | "afterEnd";

/** Siblings, as the points before the first and after the last. */
export type Span = readonly [from: Point, to: Point];

/** An element whose tags are to change. An implied paragraph gets tags first. */
export function elementOf(editor: Editor, target: EditTarget): MarkupElement {
  const node = checkNode(target, editor.tree);
  if (!(node instanceof MarkupElement)) throw invalid("the target", "an element", node);
  const element = node instanceof ImpliedParagraph ? makeExplicit(editor, node.span) : node;
  if (element !== node) editor.checkExactly();
  return checkNotRoot(element);
}

/** A node and its tags. */
export function outerSpan(editor: Editor, target: EditTarget): Span {
  const node = checkNode(target, editor.tree);
  if (!(node instanceof ImpliedParagraph)) return [pointBefore(checkNotRoot(node)), pointAfter(node)];
  const { from, to } = node.span;
  const common = commonAncestor(from.parent, to.parent);
  const end = editor.lift(to, common);
  return [editor.lift(from, common), end];
}

/** The children of an element. */
export function innerSpan(editor: Editor, target: EditTarget): Span {
  const node = checkNode(target, editor.tree);
  if (node instanceof ImpliedParagraph) return outerSpan(editor, node);
  if (!(node instanceof MarkupElement)) throw invalid("the target", "an element", node);
  if (node.kind.type.empty && !node.kind.type.foreign) {
    throw new UsageError("empty-element", `<${node.name}> is an empty element, and cannot have content`);
  }
  checkHasInside(node);
  return [
    { parent: node, next: node.first },
    { parent: node, next: null },
  ];
}

/** The place at one edge of a target. If the author wrote a tag for that edge, it is beside that tag. */
export function placeAt(editor: Editor, target: EditTarget, placement: Placement): Place {
  const inside = placement === "afterStart" || placement === "beforeEnd";
  const inNoscript = isInNoscript(checkNode(target, editor.tree), inside);
  const place = placeAtTag(editor, target, placement);
  editor.inNoscript = inNoscript;
  return place;
}

function placeAtTag(editor: Editor, target: EditTarget, placement: Placement): Place {
  const place = placeInTree(editor, target, placement);
  const node = checkNode(target, editor.tree);
  if (node.type !== "element" || node.up === null) return place;
  const atStart = placement === "beforeStart" || placement === "afterStart";
  const beforeBlock = atStart ? indexBeforeBlock(node) : null;
  if (beforeBlock !== null) {
    editor.followsTags = true;
    return editor.pointAtToken(beforeBlock);
  }
  const edge = atStart ? startEdgeOf(node) : endEdgeOf(node);
  if (edge === null) {
    if (placement === "afterEnd") editor.toleratesCopies = leavesFormatting(node);
    return (placement === "beforeStart" ? placeBeforeTable(editor, node) : null) ?? place;
  }
  const point = editor.pointAtToken(place.leads ? edge.end : edge.start);
  if (node.kind.type.rawWhenScripting && point.parent.kind.type.discards && point.parent.up?.up != null) {
    throw refusal(`without scripts, this place is in a <${point.parent.name}>, which drops other content`);
  }
  editor.toleratesCopies = placement === "afterEnd";
  return placement === "beforeEnd" && node.kind.type.shelters
    ? pointAfterUnclosed(editor, node, point)
    : point;
}

/** The place at one edge of a target, going by the tree alone. */
export function placeInTree(editor: Editor, target: EditTarget, placement: Placement): Place {
  const node = checkNode(target, editor.tree);
  checkInThisFile(node);
  if (placement === "beforeEnd" || placement === "afterEnd") checkEnd(node, placement === "afterEnd");
  if (placement === "beforeStart") return outerSpan(editor, target)[0];
  if (placement === "afterStart") return leading(innerSpan(editor, target)[0]);
  if (placement === "beforeEnd") return innerSpan(editor, target)[1];
  if (placement === "afterEnd") return leading(outerSpan(editor, target)[1]);
  throw invalid("the placement", '"beforeStart", "afterStart", "beforeEnd" or "afterEnd"', placement);
}

function leading({ parent, next }: Point): Place {
  return { parent, next, leads: true };
}

/** Whether formatting goes on after the element's end tag, as the `b` does after `<a><b>x</a>`. */
function leavesFormatting(element: MarkupElement): boolean {
  const { source } = element.tree;
  const index = source.lastIndexOf(element);
  return source.roleAt(index) === Role.End && !has(source.at(index), Flag.Calm | Flag.Settled);
}

function checkNotRoot<Node extends MarkupNode>(node: Node): Node {
  if (node.up !== null) return node;
  throw new UsageError(
    "top-level",
    "the top level of a document has no tags; only its content can be edited",
  );
}
