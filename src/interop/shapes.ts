// Two trees of one form are compared: what the document had when it was handed out, and what the caller has made of it.

import type { MarkupElement, MarkupNode } from "../document/index.js";
import { isBlank } from "../parser/internal.js";

export type NodeType = MarkupNode["type"];
export type Attribute = readonly [name: string, value: string];

export const NO_ATTRIBUTES: readonly Attribute[] = [];
const NO_CHILDREN: Wanted[] = [];

/** A node of the tree that the caller asks for. The top level counts as an element without a name. */
export class Wanted {
  name = "";
  attributes = NO_ATTRIBUTES;
  /** Without the white space that it took from after `</body>`. */
  text = "";
  /** A node without children shares this list, so it is replaced and never changed. */
  children = NO_CHILDREN;
  /** The node that it is, or that it was copied from. */
  origin: Original | null = null;
  /** It and all that it holds are just as its origin was. */
  pristine = false;
  /** Its source need not move. */
  stays = false;
  /** For a new element around nodes that stay, the first of those. */
  lead: Wanted | null = null;
  /** What stands for it in the document, once something does. */
  node: MarkupNode | null = null;
  /** In hast, its properties are those of SVG. */
  isSVG = false;

  constructor(
    readonly type: NodeType,
    /** The node of the other library that stands for it. */
    public foreign: object | null,
    readonly parent: Wanted | null,
  ) {}

  get keeps(): boolean {
    return this.origin?.keeper === this;
  }
}

/**
 * A node of the document, as it was when it was handed out. Most of a page does not change, so in an untouched subtree
 * it also serves as the node that is wanted.
 */
export class Original extends Wanted {
  declare readonly parent: Original | null;
  declare children: Original[];
  declare node: MarkupNode;
  /** The wanted node that goes on being this one. Any other with this origin is a copy. */
  keeper: Wanted | null = null;
  /** The foreign node and all that it holds are as they were made. */
  isUntouched = false;
  /** The `index` after those of its descendants. */
  end: number;
  /** In a template, the code in its attributes' values, once that has been asked for. */
  codes: readonly string[] | null = null;

  constructor(
    node: MarkupNode,
    parent: Original | null,
    /** Its number in document order. */
    readonly index: number,
  ) {
    super(node.type, null, parent);
    this.node = node;
    this.origin = this;
    this.pristine = true;
    this.end = index + 1;
  }
}

/** The element of the document that a shape is known to stand for. */
export function elementOf({ node }: Wanted): MarkupElement {
  return node as MarkupElement;
}

/** The nodes and their descendants in document order, but for the content of those that `enters` rules out. */
export function flatten<Node extends { readonly children: readonly Node[] }>(
  roots: readonly Node[],
  enters: (node: Node) => boolean = () => true,
): Node[] {
  const nodes: Node[] = [];
  const stack = roots.toReversed();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    nodes.push(node);
    const { children } = node;
    if (children.length > 0 && enters(node))
      for (let at = children.length; at > 0; ) stack.push(children[--at]);
  }
  return nodes;
}

export function foreignChildrenOf<Node>({ children }: Original): Node[] {
  return children.map(({ foreign }) => foreign as Node);
}

/** Whether the foreign nodes are just those that stand for the originals. */
export function standFor(nodes: readonly object[] | undefined, originals: readonly Original[]): boolean {
  if (nodes?.length !== originals.length) return false;
  for (let at = 0; at < nodes.length; at++) if (nodes[at] !== originals[at].foreign) return false;
  return true;
}

export function sameAttributes(a: readonly Attribute[], b: readonly Attribute[]): boolean {
  if (a === b || a.length !== b.length) return a === b;
  const values = new Map(a);
  return b.every(([name, value]) => values.get(name) === value);
}

/** Sets `pristine` on each of the nodes, which are in document order. */
export function markPristine(nodes: readonly Wanted[]): void {
  for (let at = nodes.length - 1; at >= 0; at--) {
    const node = nodes[at];
    const { origin } = node;
    node.pristine ||=
      origin !== null &&
      origin.text === node.text &&
      origin.name === node.name &&
      sameAttributes(origin.attributes, node.attributes) &&
      hasPristineContent(node, origin);
  }
}

/** Whether a kept node has the children that it had, whatever has changed in them. */
export function hasSameChildren({ children, origin, keeps }: Wanted): boolean {
  const old = origin?.children;
  return (
    keeps &&
    children.length === old?.length &&
    children.every((child, at) => old[at].keeper === child && !isEmptyText(child))
  );
}

export function isEmptyText({ type, text }: Wanted): boolean {
  return type === "text" && text === "";
}

export function isWhiteSpace({ type, text }: Wanted): boolean {
  return type === "text" && isBlank(text);
}

export function hasPristineContent({ children, keeps }: Wanted, origin: Original): boolean {
  if (children.length !== origin.children.length) return false;
  for (let at = 0; at < children.length; at++) {
    const child = children[at];
    if (!child.pristine || child.origin !== origin.children[at] || child.keeps !== keeps) return false;
  }
  return true;
}
