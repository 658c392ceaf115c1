import { compile, type Options } from "css-select";
import type { Selector, TagSelector, UniversalSelector } from "css-what";
import { boundNameTest } from "../../markup/selectors/prefixes.js";
import type { LetterCase } from "../../markup/selectors/simple.js";
import type { MarkupElement } from "../elements/element.js";
import { parentElement } from "../model/traversal.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Prefixes } from "./prefixes.js";

/** What decides where letter case matters, and what prefixes stand for. */
export interface Mode extends LetterCase {
  readonly prefixes: Prefixes;
}

export type ElementTest = (element: MarkupElement) => boolean;

const ADAPTER: NonNullable<Options<MarkupNode, MarkupElement>["adapter"]> = {
  isTag: (node): node is MarkupElement => node.type === "element",
  getName: (element) => element.name,
  getAttributeValue: (element, name) => element.getAttribute(name) ?? undefined,
  hasAttrib: (element, name) => element.hasAttribute(name),
  getParent: parentElement,
  getChildren: (node) => (node.type === "element" && !node.kind.inert ? [...node.childNodes] : []),
  getSiblings: (node) => [...(node.parentNode?.childNodes ?? [node])],
  getText: (node) => (node.type === "element" ? node.textContent : node.type === "text" ? node.text : ""),
  removeSubsets: (nodes) => nodes,
};

/** The test that css-select makes of a pseudo-class of its own. Its caches would outlive an edit. */
export function compileExtension(token: Selector, { xml, html, quirks }: Mode): ElementTest {
  return compile<MarkupNode, MarkupElement>([[{ ...token }]], {
    adapter: ADAPTER,
    xmlMode: xml || !html,
    lowerCaseAttributeNames: !xml,
    quirksMode: quirks,
    cacheResults: false,
  });
}

/** A prefix is one that the caller binds, or else the DTD, as in `svg|a`, or one that the document's tags spell out. */
export function compileName(token: TagSelector | UniversalSelector, mode: Mode): ElementTest {
  return boundNameTest(token, mode);
}
