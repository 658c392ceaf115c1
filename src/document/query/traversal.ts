import type { HTMLDocument } from "../document.js";
import type { MarkupElement } from "../element.js";
import type { MarkupNode, ParentNode } from "../node.js";

/** One step from an element to another, or to `null` at the end. */
export type Axis = (element: MarkupElement) => MarkupElement | null;

/** The parent as a query sees it: the content of a template has none. */
export function parentElement({ up }: MarkupNode): MarkupElement | null {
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

/** The first element below `root`, in document order and outside templates, that passes the test. */
export function findElement(
  root: ParentNode,
  test: (element: MarkupElement) => boolean,
): MarkupElement | null {
  let element = firstElement(root);
  while (element !== null && !test(element)) {
    let next = childElement(element);
    for (let at: MarkupElement | null = element; next === null && at !== null && at !== root; at = at.up) {
      next = nextElement(at);
    }
    element = next;
  }
  return element;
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

/** Reads an element with its content, or the content of a document. */
export function traverse(root: ParentNode, reader: NodeReader): void {
  let node = root.type === "document" ? root.firstChild : root;
  while (node !== null) {
    if (reader.enter(node) && node.type === "element") {
      if (node.firstChild !== null) {
        node = node.firstChild;
        continue;
      }
      reader.leave(node);
    }
    while (node !== root && node.nextSibling === null) {
      const parent: MarkupElement | null = node.up;
      if (parent === null || parent.kind.container) return;
      reader.leave(parent);
      node = parent;
    }
    node = node === root ? null : node.nextSibling;
  }
}

export function documentOf(root: ParentNode): HTMLDocument {
  return root.type === "document" ? root : root.document;
}
