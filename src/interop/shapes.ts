// Two trees of one form are compared: what the document had when it was handed out, and what the caller has made of it.

import type { MarkupElement, MarkupNode } from "../document/index.js";

export type NodeType = MarkupNode["type"];
export type Attribute = readonly [name: string, value: string];

export const NO_ATTRIBUTES: readonly Attribute[] = [];

/** A node of either tree. The top level counts as an element without a name. */
export interface Shape {
  readonly type: NodeType;
  readonly name: string;
  readonly attributes: readonly Attribute[];
  readonly text: string;
  readonly children: readonly Shape[];
  /** The node of the other library that stands for it. */
  readonly foreign: object | null;
  readonly origin?: Original | null;
}

/** A node of the document, as it was when it was handed out. */
export class Original implements Shape {
  name = "";
  attributes = NO_ATTRIBUTES;
  /** Without the white space that it took from after `</body>`. */
  text = "";
  foreign: object | null = null;
  readonly children: Original[] = [];
  /** The wanted node that goes on being this one. Any other with this origin is a copy. */
  keeper: Wanted | null = null;
  /** In a template, the code in its attributes' values, once that has been asked for. */
  codes: readonly string[] | null = null;

  constructor(
    readonly type: NodeType,
    readonly node: MarkupNode,
    readonly parent: Original | null,
    /** Its number in document order. */
    readonly index: number,
  ) {}
}

/** A node of the tree that the caller asks for. */
export class Wanted implements Shape {
  name = "";
  attributes = NO_ATTRIBUTES;
  text = "";
  children: Wanted[] = [];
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

  constructor(
    readonly type: NodeType,
    readonly foreign: object | null,
    readonly parent: Wanted | null,
  ) {}

  get keeps(): boolean {
    return this.origin?.keeper === this;
  }
}

/** The element of the document that a shape is known to stand for. */
export function elementOf({ node }: Original | Wanted): MarkupElement {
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
    node.pristine =
      origin !== null &&
      origin.text === node.text &&
      origin.name === node.name &&
      sameAttributes(origin.attributes, node.attributes) &&
      hasPristineContent(node, origin);
  }
}

export function hasPristineContent({ children, keeps }: Wanted, origin: Original): boolean {
  if (children.length !== origin.children.length) return false;
  for (let at = 0; at < children.length; at++) {
    const child = children[at];
    if (!child.pristine || child.origin !== origin.children[at] || child.keeps !== keeps) return false;
  }
  return true;
}
