import type { MarkupElement } from "../elements/element.js";
import type { ImpliedParagraph } from "../elements/implied-paragraph.js";
import type { MarkupNode, ParentNode } from "../nodes/node.js";
import type { HTMLDocument } from "../public/document.js";
import { Cursor, following } from "./cursor.js";
import { IMPLIED_PARAGRAPH } from "./vocabulary.js";

/** One step from an element to another, or to `null` at the end. */
export type Axis = (element: MarkupElement) => MarkupElement | null;

/** The parent as a query sees it: the content of a template has none. */
export function parentElement(node: MarkupNode): MarkupElement | null {
  const { up } = node;
  return up === null || up.kind.container || up.kind.inert ? null : up;
}

export function firstElement(parent: ParentNode): MarkupElement | null {
  return elementFrom(parent.firstChild);
}

/** The first child element as a query sees it: a template has none. */
export function childElement(parent: MarkupElement): MarkupElement | null {
  return parent.kind.inert ? null : firstElement(parent);
}

export function nextElement(node: MarkupNode): MarkupElement | null {
  return elementFrom(node.nextSibling);
}

export function previousElement(node: MarkupNode): MarkupElement | null {
  let at = node.previousSibling;
  while (at !== null && at.type !== "element") at = at.previousSibling;
  return at;
}

function elementFrom(node: MarkupNode | null): MarkupElement | null {
  let at = node;
  while (at !== null && at.type !== "element") at = at.nextSibling;
  return at;
}

/** An implied paragraph is no node of the markup view: its `childNodes` have another parent. */
export function isImpliedParagraph(root: ParentNode): root is ImpliedParagraph {
  return root.type === "element" && root.up === null && root.name === IMPLIED_PARAGRAPH && root.isConnected;
}

/** The element around a root. */
export function elementAround(root: ParentNode): MarkupElement | null {
  if (root.type === "document") return null;
  const { up } = root;
  return isImpliedParagraph(root) ? root.parent : up;
}

/** The first element below `root`, in document order and outside templates, that passes the test. */
export function findElement(
  root: ParentNode,
  test: (element: MarkupElement) => boolean,
): MarkupElement | null {
  if (isImpliedParagraph(root)) {
    for (const child of root.childNodes) {
      if (child.type !== "element") continue;
      const found = test(child) ? child : child.kind.inert ? null : findElement(child, test);
      if (found !== null) return found;
    }
    return null;
  }
  const top = root.type === "document" ? root.tree.container : root;
  for (let node = top.first; node !== null; ) {
    if (node.type !== "element") node = following(node, top, false);
    else if (test(node)) return node;
    else node = following(node, top, !node.kind.inert);
  }
  return null;
}

export function findElements(root: ParentNode, test: (element: MarkupElement) => boolean): MarkupElement[] {
  const found: MarkupElement[] = [];
  findElement(root, (element) => {
    if (test(element)) found.push(element);
    return false;
  });
  return found;
}

/** What reads a tree that does not change meanwhile. */
export interface NodeReader {
  /** Returns whether to read an element's content and then `leave` it. */
  enter(node: MarkupNode): boolean;
  leave(element: MarkupElement): void;
}

/** Reads an element with its content, or the content of what has no tags. */
export function traverse(root: ParentNode, reader: NodeReader): void {
  const nodes = root.type === "document" || isImpliedParagraph(root) ? root.childNodes : [root];
  for (const node of nodes) traverseNode(node, reader);
}

export function traverseNode(root: MarkupNode, reader: NodeReader): void {
  for (const cursor = new Cursor(root, false); ; ) {
    const { node, leaving } = cursor;
    let descend = false;
    if (!leaving) descend = reader.enter(node) && node.type === "element";
    else if (node.type === "element") reader.leave(node);
    if (node === root && !descend) return;
    cursor.forward(descend);
  }
}

export function documentOf(root: ParentNode): HTMLDocument {
  return root.type === "document" ? root : root.document;
}
