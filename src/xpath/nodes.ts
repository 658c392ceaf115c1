// XPath's view of the tree. The container of the top level stands for the document.
import type { InstructionNode, MarkupElement, MarkupNode } from "../document/index.js";

/** A document has no nodes for attributes. These are made as needed, so two may stand for the same one. */
export interface Attribute {
  readonly type: "attribute";
  readonly element: MarkupElement;
  readonly name: string;
  readonly value: string;
  /** Its place among the element's attributes. */
  readonly index: number;
}

export type Node = MarkupNode | Attribute;

export type NodeTest = (node: Node) => boolean;

/** Whether a query sees the content of a template. */
export type Enters = (template: MarkupElement) => boolean;

export const EVERY_TEMPLATE: Enters = () => true;

export function isElement(node: Node): node is MarkupElement {
  return node.type === "element" && !node.kind.container;
}

export function parentOf(node: Node): MarkupElement | null {
  return node.type === "attribute" ? node.element : node.up;
}

/** The node itself, or the element of an attribute. */
export function treeNodeOf(node: Node): MarkupNode {
  return node.type === "attribute" ? node.element : node;
}

export function ancestorsOf(node: Node): MarkupElement[] {
  const ancestors: MarkupElement[] = [];
  for (let at = parentOf(node); at !== null; at = at.up) ancestors.push(at);
  return ancestors;
}

/** The document, or the outermost node of what has been removed from it. */
export function topOf(node: MarkupNode): MarkupNode {
  return node.isConnected ? node.tree.container : (ancestorsOf(node).at(-1) ?? node);
}

export function firstChildOf(node: Node, enters: Enters): MarkupNode | null {
  return node.type === "element" && (!node.kind.inert || enters(node)) ? node.first : null;
}

/** The first node after this one and its content, within `root`. */
export function nodeAfter(node: MarkupNode, root: Node | null): MarkupNode | null {
  for (let at: MarkupNode | null = node; at !== null && at !== root; at = at.up) {
    if (at.next !== null) return at.next;
  }
  return null;
}

/** The next node in document order, within `root`. */
export function nextNode(node: MarkupNode, root: Node | null, enters: Enters): MarkupNode | null {
  return firstChildOf(node, enters) ?? nodeAfter(node, root);
}

export function previousNode(node: MarkupNode, enters: Enters): MarkupNode | null {
  let previous = node.previousSibling;
  if (previous === null) return node.up;
  // A first child's `prior` is the last one.
  for (let first = firstChildOf(previous, enters); first?.prior; first = firstChildOf(previous, enters)) {
    previous = first.prior;
  }
  return previous;
}

/** XPath's string-value. */
export function stringOf(node: Node, enters: Enters): string {
  if (node.type === "attribute") return node.value;
  if (node.type === "doctype") return "";
  if (node.type === "instruction") return partsOf(node).data;
  if (node.type !== "element") return node.text;
  let text = "";
  for (let at = firstChildOf(node, enters); at !== null; at = nextNode(at, node, enters)) {
    if (at.type === "text") text += at.text;
  }
  return text;
}

/** A template's code has no target, and is all data, with its delimiters. */
export function partsOf({ text, tree }: InstructionNode): { target: string; data: string } {
  if (tree.grammar.language !== null) return { target: "", data: text };
  const [head, target] = /^([^ \t\r\n]*)[ \t\r\n]*/.exec(text) as RegExpExecArray;
  return { target, data: text.slice(head.length) };
}

/** To XPath, `<?xml version="1.0"?>` is no node. */
export function isXMLDeclaration(node: Node): boolean {
  return node.type === "instruction" && node.tree.syntax.declaresNamespaces && partsOf(node).target === "xml";
}
