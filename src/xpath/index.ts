import type { XPathNode, XPathOptions } from "./arguments.js";
import { Query } from "./query.js";

export type { XPathNode, XPathOptions } from "./arguments.js";
export { pathOf } from "./path-of.js";

/** A node of the document, the value of an attribute, or the value of an expression such as `count(//a)`. */
export type XPathItem = XPathNode | string | number | boolean;

/**
 * Evaluates an XPath 1.0 expression at a node. It gives the document's own nodes in document order, with its value
 * for each attribute, or else one string, number or boolean. `Item` says what you expect, and is not checked.
 */
export function xpath<Item extends XPathItem = XPathItem>(
  node: XPathNode,
  expression: string,
  options: XPathOptions = {},
): Item[] {
  const found = new Query(node, expression, options).evaluate();
  return found.map((item) =>
    typeof item === "object" && item.type === "attribute" ? item.value : item,
  ) as Item[];
}
