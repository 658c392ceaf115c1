import { dump } from "./tree.js";

// Sent as text, so that no compiler helper leaks into the page.
const READ_TREES = `(cases) => {
  const copy = (node) => {
    if (node.nodeType === 3) return { type: "text", text: node.data };
    if (node.nodeType === 8) return { type: "comment", text: node.data };
    if (node.nodeType === 7) return { type: "instruction", text: node.target };
    if (node.nodeType === 10) return { type: "doctype", name: node.name, publicId: node.publicId, systemId: node.systemId };
    const get = (type, key) => Object.getOwnPropertyDescriptor(type.prototype, key).get.call(node);
    const element = node instanceof Element;
    const children = node instanceof HTMLTemplateElement ? node.content.childNodes : get(Node, "childNodes");
    return {
      type: "element",
      name: element ? get(Element, "localName") : "",
      namespace: element ? get(Element, "namespaceURI") : "",
      attributes: element ? [...get(Element, "attributes")].map(({ name, value }) => [name, value]) : [],
      childNodes: [...children].map(copy),
    };
  };
  const inert = new DOMParser().parseFromString("<!DOCTYPE html>", "text/html");
  return JSON.stringify(JSON.parse(cases).map(({ input, context }) => {
    if (context === undefined) return copy(new DOMParser().parseFromString(input, "text/html"));
    const element = inert.createElementNS(context.namespace ?? "http://www.w3.org/1999/xhtml", context.name ?? context);
    element.innerHTML = input;
    return copy(element);
  }));
}`;

/** The trees that Chromium builds, with scripting off, for `{ input, context }` cases. */
export async function browserTrees(page, cases) {
  return JSON.parse(await page.evaluate(`(${READ_TREES})(${JSON.stringify(JSON.stringify(cases))})`));
}

export const browserDumps = async (page, cases) =>
  (await browserTrees(page, cases)).map((tree) => dump(tree));
