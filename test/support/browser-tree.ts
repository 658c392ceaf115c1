import { dump } from "./tree.js";

/** Source for the page: copies a DOM tree into the shape of the markup view. */
export const COPY = `function copy(node) {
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
}`;

const READ_TREES = `(cases) => {
  const copy = ${COPY};
  const inert = new DOMParser().parseFromString("<!DOCTYPE html>", "text/html");
  return cases.map(({ input, context }) => {
    if (context === undefined) return copy(new DOMParser().parseFromString(input, "text/html"));
    const element = inert.createElementNS(context.namespace ?? "http://www.w3.org/1999/xhtml", context.name ?? context);
    element.innerHTML = input;
    return copy(element);
  });
}`;

/** The trees that Chromium builds, with scripting off, for `{ input, context }` cases. */
export const browserDumps = async (run, cases) => (await run(READ_TREES, cases)).map((tree) => dump(tree));
