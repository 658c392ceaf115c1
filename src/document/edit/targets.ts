import { UsageError } from "../../errors.js";
import { MarkupElement } from "../elements/element.js";
import { ImpliedParagraph } from "../elements/implied-paragraph.js";
import { indexBeforeBlock } from "../gate/branches.js";
import { requireSure } from "../gate/edges.js";
import { commit } from "../gate/gate.js";
import type { Placement } from "../gate/plan.js";
import { invalid } from "../model/arguments.js";
import { commonAncestor, type Point, pointAfter, pointBefore } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkNode, type EditTarget } from "../nodes/targets.js";
import { type Leeway, refusal } from "../reparse/terms.js";
import { Flag, has, Role } from "../source/token.js";
import type { Editor } from "./editor.js";
import { explicitParagraph } from "./paragraphs.js";
import type { Place } from "./places.js";
import { pointAtToken } from "./probes.js";
import { reachOfText } from "./ranges.js";
import { endEdgeOf, placeBeforeTable, startEdgeOf } from "./written-edges.js";

/** Siblings, as the points before the first and after the last. */
export type Span = readonly [from: Point, to: Point];

/** A place for new markup, and what an edit there must leave to the parser. */
export interface Destination extends Place {
  readonly leeway?: Leeway;
  /** The elements that are left open at the place end there, and the markup goes into this one. */
  readonly within?: MarkupElement;
}

/** An element whose tags are to change. An implied paragraph gets tags first. */
export function elementOf(editor: Editor, target: EditTarget): MarkupElement {
  const node = checkNode(target, editor.tree);
  if (!(node instanceof MarkupElement)) throw invalid("the target", "an element", node);
  return checkNotRoot(node instanceof ImpliedParagraph ? explicitParagraph(editor, node.span) : node);
}

/** A node and its tags. Marks that reach out of an implied paragraph are split at its ends first. */
export function outerSpan(editor: Editor, node: MarkupNode): Span {
  if (!(node instanceof ImpliedParagraph)) return [pointBefore(checkNotRoot(node)), pointAfter(node)];
  const { from, to, start, end } = node.span;
  const common = commonAncestor(from.parent, to.parent);
  let span: Span = [from, to];
  const make = (): void => {
    const last = editor.lift(to, common);
    span = [editor.lift(from, common), last];
  };
  commit(editor, { meaning: "text", takes: reachOfText(editor.tree, start, end), make });
  return span;
}

/** The children of an element. */
export function innerSpan(editor: Editor, node: MarkupNode): Span {
  if (node instanceof ImpliedParagraph) return outerSpan(editor, node);
  if (!(node instanceof MarkupElement)) throw invalid("the target", "an element", node);
  if (node.kind.type.empty && !node.kind.type.foreign) {
    throw new UsageError("empty-element", `<${node.name}> is an empty element, and cannot have content`);
  }
  return [
    { parent: node, next: node.first },
    { parent: node, next: null },
  ];
}

/** The place at one edge of a node. If the author wrote a tag for that edge, it is beside that tag. */
export function placeAt(editor: Editor, node: MarkupNode, placement: Placement): Destination {
  const place = placeInTree(editor, node, placement);
  if (node.type !== "element" || node.up === null) return place;
  const atStart = placement === "beforeStart" || placement === "afterStart";
  const beforeBlock = atStart ? indexBeforeBlock(node) : null;
  const edge = atStart ? startEdgeOf(node) : endEdgeOf(node);
  // A probe changes the tree around the node, so the node is looked at first.
  if (beforeBlock !== null || edge !== null) requireSure(node, placement);
  if (beforeBlock !== null) return { ...pointAtToken(editor, beforeBlock), leeway: { followsTags: true } };
  if (edge === null) {
    if (placement === "afterEnd" && leavesFormatting(node)) return { ...place, leeway: { copies: true } };
    return (placement === "beforeStart" ? placeBeforeTable(editor, node) : null) ?? place;
  }
  const point = pointAtToken(editor, place.leads ? edge.end : edge.start);
  if (node.kind.type.rawWhenScripting && point.parent.kind.type.discards && point.parent.up?.up != null) {
    throw refusal(`without scripts, this place is in a <${point.parent.name}>, which drops other content`);
  }
  if (placement === "beforeEnd" && node.kind.type.shelters) return { ...point, within: node };
  return { ...point, leeway: { copies: placement === "afterEnd" } };
}

/** The place at one edge of a node, going by the tree alone. */
export function placeInTree(editor: Editor, node: MarkupNode, placement: Placement): Place {
  if (placement === "beforeStart") return outerSpan(editor, node)[0];
  if (placement === "afterStart") return leading(innerSpan(editor, node)[0]);
  if (placement === "beforeEnd") return innerSpan(editor, node)[1];
  if (placement === "afterEnd") return leading(outerSpan(editor, node)[1]);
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
