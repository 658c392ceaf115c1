import { dump } from "./tree.js";

/**
 * Takes out what Chromium reads otherwise than the standard and parse5 do: a null character before the body,
 * `<?...>`, `&#32;` at the start, a mixed-case end tag in SVG, `</form>` in a template, `<head>` in a
 * `noscript`, white space after `</body>` (for which it reopens no formatting), and some of the head's
 * elements as a template's first child.
 */
export const forChromium = (input) =>
  input
    .replace(/\0|<\?pi\?>|&#32;|<\/(?:clipPath|foreignObject)>/g, "")
    .replace(/(?<=<\/(?:body|html)>(?:<![^>]*>|<html[^>]*>|<\/>|\s)*)\s/g, "")
    // Its shortcut for simple markup also decodes this in a value, where its full parser does not.
    .replaceAll("&copy=", "&copy;=")
    .replace(/(?<=<template.*)<\/form>/gs, "")
    .replace(/(?<=<noscript.*)<head\b[^>]*>/gs, "")
    .replace(/<(noframes|title)\b.*?<\/\1>|<base\b[^>]*>/g, "");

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
