import type { HTMLDocument, MarkupElement, MarkupNode } from "../document/index.js";

export interface Step<Node> {
  readonly node: Node;
  readonly depth: number;
}

/** Walks any tree in document order, without recursion. */
export function* outline<Node>(
  top: readonly Node[],
  childrenOf: (node: Node) => readonly Node[],
): Generator<Step<Node>> {
  const pending = top.map((node) => ({ node, depth: 0 })).reverse();
  for (let step = pending.pop(); step !== undefined; step = pending.pop()) {
    yield step;
    const children = childrenOf(step.node);
    for (let at = children.length - 1; at >= 0; at--)
      pending.push({ node: children[at], depth: step.depth + 1 });
  }
}

export function markupOutline(document: HTMLDocument): Generator<Step<MarkupNode>> {
  return outline<MarkupNode>(document.childNodes, (node) => (node.type === "element" ? node.childNodes : []));
}

export function isBlank(node: MarkupNode): boolean {
  return node.type === "text" && !/[^\t\n\f\r ]/.test(node.text);
}

/** Whether the element would have an end tag if nothing were left out. */
export function takesEndTag(element: MarkupElement): boolean {
  return element.document.dtd.getElement(element.name, element.namespace)?.content !== "EMPTY";
}
