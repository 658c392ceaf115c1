import type { MarkupElement } from "../elements/element.js";
import type { MarkupNode } from "../nodes/node.js";

/** A moment in a walk of the tree: a node is entered, or an element is left. */
export interface Step {
  readonly node: MarkupNode;
  readonly leaving: boolean;
}

/** The place before `next` among the children of `parent`, or after them all if `next` is null. */
export interface Point {
  readonly parent: MarkupElement;
  readonly next: MarkupNode | null;
}

/** Walks the tree either way without recursion. The caller stops it before it steps off the top. */
export class Cursor implements Step {
  constructor(
    public node: MarkupNode,
    public leaving: boolean,
  ) {}

  /** The step that follows a point. */
  static after({ parent, next }: Point): Cursor {
    return next === null ? new Cursor(parent, true) : new Cursor(next, false);
  }

  /** The step that leads up to a point. */
  static before({ parent, next }: Point): Cursor {
    const previous = next === null ? parent.lastChild : next.previousSibling;
    return previous === null ? new Cursor(parent, false) : new Cursor(previous, previous.type === "element");
  }

  /** Without `descend`, an element that was just entered is passed over, and is not left either. */
  forward(descend: boolean): void {
    const { node } = this;
    if (descend && !this.leaving && node.type === "element") {
      if (node.first === null) this.leaving = true;
      else this.node = node.first;
    } else {
      this.leaving = node.next === null;
      this.node = node.next ?? parentOf(node);
    }
  }

  back(descend: boolean): void {
    const { node } = this;
    const inside = descend && this.leaving && node.type === "element";
    const previous = inside ? node.lastChild : node.previousSibling;
    this.leaving = previous?.type === "element";
    this.node = previous ?? (inside ? node : parentOf(node));
  }
}

/** The parent of a node that is known to have one. */
export function parentOf(node: MarkupNode): MarkupElement {
  return node.up as MarkupElement;
}

export function pointBefore(node: MarkupNode): Point {
  return { parent: parentOf(node), next: node };
}

export function pointAfter(node: MarkupNode): Point {
  return { parent: parentOf(node), next: node.next };
}

/** The node after `node` in document order, within `root`. */
export function following(node: MarkupNode, root: MarkupNode, descend: boolean): MarkupNode | null {
  if (descend && node.type === "element" && node.first !== null) return node.first;
  for (let at = node; at !== root; at = parentOf(at)) if (at.next !== null) return at.next;
  return null;
}

/** The node and its descendants, in document order. */
export function subtreeOf(root: MarkupNode): MarkupNode[] {
  const nodes: MarkupNode[] = [];
  for (let node: MarkupNode | null = root; node !== null; node = following(node, root, true))
    nodes.push(node);
  return nodes;
}

/** The siblings from `first` up to, but without, `end`. */
export function siblings(first: MarkupNode | null, end: MarkupNode | null = null): MarkupNode[] {
  const nodes: MarkupNode[] = [];
  for (let node = first; node !== null && node !== end; node = node.next) nodes.push(node);
  return nodes;
}

/** The element and its ancestors, outermost first. */
export function lineageOf(element: MarkupElement): MarkupElement[] {
  const lineage: MarkupElement[] = [];
  for (let at: MarkupElement | null = element; at !== null; at = at.up) lineage.push(at);
  return lineage.reverse();
}

export function contains(ancestor: MarkupNode, node: MarkupNode): boolean {
  for (let at: MarkupNode | null = node; at !== null; at = at.up) if (at === ancestor) return true;
  return false;
}

/** The innermost element that is or holds both. */
export function commonAncestor(a: MarkupElement, b: MarkupElement): MarkupElement {
  if (a === b) return a;
  const around = new Set(lineageOf(a));
  let common = b;
  while (!around.has(common)) common = parentOf(common);
  return common;
}

/** The nodes that lie wholly between two points, as runs of siblings in document order. */
export function groupsBetween(from: Point, to: Point): MarkupNode[][] {
  const common = commonAncestor(from.parent, to.parent);
  const rising: MarkupNode[][] = [];
  const falling: MarkupNode[][] = [];
  let start = from;
  let end = to;
  for (; start.parent !== common; start = pointAfter(start.parent)) rising.push(siblings(start.next));
  for (; end.parent !== common; end = pointBefore(end.parent))
    falling.push(siblings(end.parent.first, end.next));
  return [...rising, siblings(start.next, end.next), ...falling.reverse()].filter(
    (group) => group.length > 0,
  );
}
