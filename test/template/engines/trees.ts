// The plain trees by which the engines' results are compared. Nothing here uses Tagwright.

import { parse, parseFragment } from "parse5";

export const element = (name, attributes = {}, children = []) => ({ name, attributes, children });

function fromParse5(node) {
  if (node.nodeName === "#text") return node.value;
  if (node.nodeName === "#comment") return element("#comment", { text: node.data });
  const attributes = Object.fromEntries((node.attrs ?? []).map(({ name, value }) => [name, value]));
  return element(node.nodeName, attributes, ((node.content ?? node).childNodes ?? []).map(fromParse5));
}

export const treeOfPage = (html) => fromParse5(parse(html, { scriptingEnabled: false }));

export const nodesOfMarkup = (html) => fromParse5(parseFragment(html)).children;

/** Each element that passes the test, with its parent. */
export function findAll(parent, test) {
  return parent.children
    .filter((node) => typeof node !== "string")
    .flatMap((node) => [...(test(node) ? [{ node, parent }] : []), ...findAll(node, test)]);
}

/** Puts `nodes` in the place of a node that `findAll` found. */
export function replace({ node, parent }, ...nodes) {
  parent.children.splice(parent.children.indexOf(node), 1, ...nodes);
}

/**
 * The tree as text, one tag to a line. White space in text is left out, because the engines trim it beside their
 * code. So is an empty `tbody`, since whether one is implied depends on the number of rows.
 */
export function outline(node, skips = () => false) {
  if (typeof node === "string") return node.replace(/\s/g, "");
  const content = node.children.map((child) => outline(child, skips)).join("");
  if (skips(node) || (node.name === "tbody" && content === "")) return "";
  return `\n<${node.name} ${JSON.stringify(Object.entries(node.attributes).sort())}>${content}\n</${node.name}>`;
}
