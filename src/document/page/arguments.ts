import { checkNode, invalid } from "../arguments.js";
import type { HTMLDocument } from "../document.js";
import type { MarkupElement } from "../element.js";

export function checkElement(element: MarkupElement, document: HTMLDocument): MarkupElement {
  const node = checkNode(element, document.tree);
  if (node.type !== "element") throw invalid("the node", "an element", node);
  return node;
}
