import type { MarkupNode } from "../document/index.js";
import {
  type Enters,
  firstChildOf,
  type Node,
  nextNode,
  nodeAfter,
  parentOf,
  previousNode,
  treeNodeOf,
} from "./nodes.js";

/** The nodes that a step visits from its origin, nearest first. */
export interface Axis {
  first(origin: Node, enters: Enters): Node | null;
  next(node: Node, enters: Enters, origin: Node): Node | null;
  /** It runs against document order. */
  readonly backward?: boolean;
  /** Walks from different origins join, and `next` is the same for all of them. */
  readonly joins?: boolean;
}

const none = (): null => null;
const self = (node: Node): Node => node;
const nextSibling = (node: Node): Node | null => (node.type === "attribute" ? null : node.next);
const previousSibling = (node: Node): Node | null =>
  node.type === "attribute" ? null : node.previousSibling;
const previous = (node: Node, enters: Enters): Node | null => previousNode(treeNodeOf(node), enters);

function nextInside(node: Node, enters: Enters, origin: Node): Node | null {
  return node.type === "attribute" ? null : nextNode(node, origin, enters);
}

/** All but `attribute`, whose nodes are not linked. `preceding` has the ancestors too, which a step leaves out. */
export const AXES: ReadonlyMap<string, Axis> = new Map<string, Axis>([
  ["self", { first: self, next: none }],
  ["parent", { first: parentOf, next: none }],
  ["child", { first: firstChildOf, next: nextSibling }],
  ["descendant", { first: firstChildOf, next: nextInside }],
  ["descendant-or-self", { first: self, next: nextInside }],
  ["ancestor", { first: parentOf, next: parentOf, backward: true, joins: true }],
  ["ancestor-or-self", { first: self, next: parentOf, backward: true, joins: true }],
  ["following-sibling", { first: nextSibling, next: nextSibling, joins: true }],
  ["preceding-sibling", { first: previousSibling, next: previousSibling, backward: true, joins: true }],
  ["preceding", { first: previous, next: previous, backward: true, joins: true }],
  [
    "following",
    {
      first: (origin, enters) =>
        origin.type === "attribute" ? nextNode(origin.element, null, enters) : nodeAfter(origin, null),
      next: (node, enters) => nextNode(node as MarkupNode, null, enters),
      joins: true,
    },
  ],
]);
