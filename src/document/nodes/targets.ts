import { UsageError } from "../../errors.js";
import type { MarkupElement } from "../elements/element.js";
import { invalid } from "../model/arguments.js";
import type { HTMLDocument } from "../public/document.js";
import type { Tree } from "../state/tree.js";
import { BaseNode, type MarkupNode } from "./node.js";
import { RunElement } from "./run.js";

/**
 * What an edit is aimed at: a node of either view, or the document for its top level. A run stands for the text
 * or the object that it shows.
 */
export type EditTarget = MarkupNode | RunElement | HTMLDocument;

export function checkNode(target: EditTarget, tree: Tree): MarkupNode {
  if (target === null || target === undefined) {
    throw new UsageError(
      "missing-node",
      `there is nothing to edit: the element is ${target}, as after a look-up that found none`,
    );
  }
  if (target === tree.document) return tree.container;
  const node = target instanceof RunElement ? target.node : target;
  if (node === null) {
    throw new UsageError(
      "invalid-argument",
      "this run is the newline that ends a paragraph, and has no markup; edit the paragraph, which is run.parent",
    );
  }
  if (!(node instanceof BaseNode)) throw invalid("the target", "a node or a run", target);
  if (node.tree !== tree) throw new UsageError("foreign-node", "this node belongs to another document");
  return checkConnected(node);
}

/** Whether a node of this tree is still in its parent, but an element around it has been removed. */
export function wentWithAncestor(target: EditTarget, tree: Tree): boolean {
  const node = target instanceof RunElement ? target.node : target;
  return node instanceof BaseNode && node.tree === tree && node.up !== null && !node.isConnected;
}

export function checkConnected<Node extends MarkupNode>(node: Node): Node {
  if (node.isConnected) return node;
  const what = node.type === "element" ? `<${node.name}> element` : node.type;
  const joined = node.type === "text" ? " or joined to the text beside it" : "";
  throw new UsageError(
    "removed-node",
    `this ${what} has been removed from its document${joined}, as isConnected tells`,
  );
}

export function checkElement(element: MarkupElement, document: HTMLDocument): MarkupElement {
  const node = checkNode(element, document.tree);
  if (node.type !== "element") throw invalid("the node", "an element", node);
  return node;
}
