// The names and namespaces that nodes have, as a browser's DOM gives them.
import type { HTMLDocument, MarkupElement, MarkupNode } from "../document/index.js";
import { memory, recall } from "./memory.js";
import { type Attribute, EVERY_TEMPLATE, isElement, type Node, nextNode, partsOf } from "./nodes.js";

export type Named = MarkupElement | Attribute;

export const KNOWN_PREFIXES: ReadonlyMap<string, string> = new Map([
  ["xml", "http://www.w3.org/XML/1998/namespace"],
  ["svg", "http://www.w3.org/2000/svg"],
  ["math", "http://www.w3.org/1998/Math/MathML"],
  ["xlink", "http://www.w3.org/1999/xlink"],
]);

// https://html.spec.whatwg.org/multipage/parsing.html#adjust-foreign-attributes
const FOREIGN_ATTRIBUTE = /^(?:xlink:(?:actuate|arcrole|href|role|show|title|type)|xml:(?:lang|space))$/;

const bindings = memory(() => new Map<string, Map<MarkupElement, string>>());
const firstBindings = memory(() => new Map<string, string | null>());

/** An element's attributes, without those that declare a namespace. */
export function attributesOf(element: MarkupElement): Attribute[] {
  const attributes: Attribute[] = [];
  for (const [name, value] of element.attributes) {
    if (name.startsWith("xmlns") && declaresNamespace(element, name)) continue;
    attributes.push({ type: "attribute", element, name, value, index: attributes.length });
  }
  return attributes;
}

function declaresNamespace(element: MarkupElement, name: string): boolean {
  if (isXML(element)) return name === "xmlns" || name.startsWith("xmlns:");
  return element.kind.type.foreign && (name === "xmlns" || name === "xmlns:xlink");
}

export function nameOf(node: Node): string {
  if (node.type === "instruction") return partsOf(node).target;
  return node.type === "attribute" || isElement(node) ? node.name : "";
}

/** Outside XML a colon is a letter like any other, except in a few attributes of SVG and MathML. */
export function prefixOf(node: Named): string {
  const colon = node.name.indexOf(":");
  if (colon <= 0) return "";
  if (isXML(node)) return node.name.slice(0, colon);
  const adjusted =
    node.type === "attribute" && node.element.kind.type.foreign && FOREIGN_ATTRIBUTE.test(node.name);
  return adjusted ? node.name.slice(0, colon) : "";
}

export function localNameOf(node: Node): string {
  if (node.type !== "attribute" && !isElement(node)) return nameOf(node);
  const prefix = prefixOf(node);
  return prefix === "" ? node.name : node.name.slice(prefix.length + 1);
}

export function namespaceOf(node: Node): string {
  if (node.type !== "attribute") return isElement(node) ? node.namespace : "";
  const prefix = prefixOf(node);
  if (prefix === "") return "";
  return prefix !== "xml" && isXML(node)
    ? bindingAt(node.element, prefix)
    : (KNOWN_PREFIXES.get(prefix) ?? "");
}

function isXML(node: Named): boolean {
  return (node.type === "attribute" ? node.element : node).kind.type.grammar.syntax.declaresNamespaces;
}

function bindingAt(element: MarkupElement, prefix: string): string {
  const known = recall(bindings(element.document), prefix, () => new Map<MarkupElement, string>());
  return inherited(element, `xmlns:${prefix}`, known);
}

/** The value of an attribute on the nearest element that has it, or `""`. `known` holds the earlier answers. */
export function inherited(
  element: MarkupElement | null,
  name: string,
  known: Map<MarkupElement, string>,
): string {
  const passed: MarkupElement[] = [];
  let value: string | null = null;
  for (let at = element; value === null && at !== null && !at.kind.container; at = at.up) {
    value = known.get(at) ?? at.getAttribute(name);
    passed.push(at);
  }
  for (const at of passed) known.set(at, value ?? "");
  return value ?? "";
}

/**
 * The namespace that a prefix has where it is first declared, `""` if it is first used without a declaration, and
 * null if it is nowhere in `top`.
 */
export function firstBindingOf(prefix: string, top: MarkupNode, document: HTMLDocument): string | null {
  const search = (): string | null => {
    const isUse = (name: string): boolean => name.startsWith(`${prefix}:`);
    for (let at: MarkupNode | null = top; at !== null; at = nextNode(at, top, EVERY_TEMPLATE)) {
      if (!isElement(at)) continue;
      const declared = at.getAttribute(`xmlns:${prefix}`);
      if (declared !== null) return declared;
      if (isUse(at.name) || attributesOf(at).some(({ name }) => isUse(name))) return "";
    }
    return null;
  };
  return top.isConnected ? recall(firstBindings(document), prefix, search) : search();
}
