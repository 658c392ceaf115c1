import { compile, type Options } from "css-select";
import type { Selector, TagSelector, UniversalSelector } from "css-what";
import { lowerAscii } from "../../dtd/naming.js";
import type { MarkupElement } from "../elements/element.js";
import { parentElement } from "../model/traversal.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Prefixes } from "./prefixes.js";

/** What decides where letter case matters, and what prefixes stand for. */
export interface Mode {
  /** Names are case-sensitive. */
  readonly xml: boolean;
  /** The values of attributes such as `type` are not. */
  readonly html: boolean;
  /** Nor are classes and ids. */
  readonly quirks: boolean;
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
  const { xml, prefixes } = mode;
  const namespace = token.namespace === "" ? undefined : prefixes.get(token.namespace ?? "");
  if (namespace !== undefined && (token.type === "tag" || token.namespace !== null)) {
    const hasLocalName = compileName({ ...token, namespace: "*" }, { ...mode, prefixes: new Map() });
    return (element) => hasLocalName(element) && element.namespace === namespace;
  }
  const spell = (name: string): string => (xml ? name : lowerAscii(name));
  const wanted = token.type === "tag" ? spell(token.name) : null;
  const written = token.type === "tag" ? token.name : "";
  const isNamed = ({ name, kind: { type } }: MarkupElement): boolean => {
    if (wanted === null) return true;
    // In a template, `Button` names a component and `button` an element.
    if (name === wanted)
      return written === wanted || type.component || !type.grammar.language?.isComponent(written);
    if (!(type.foreign || type.component) || name.length !== wanted.length || spell(name) !== wanted)
      return false;
    return type.foreign || name === written || type.dtd.getElement(wanted) === undefined;
  };
  if (token.namespace === null) return isNamed;
  const prefix = spell(token.namespace);
  return (element) => {
    const colon = element.name.indexOf(":");
    if (colon >= 0) {
      const local = element.name.slice(colon + 1);
      return (prefix === "*" || prefix === element.name.slice(0, colon)) && local === (wanted ?? local);
    }
    if (prefix === "") return element.namespace === "" && isNamed(element);
    return (prefix === "*" || prefix === element.kind.type.space?.prefix) && isNamed(element);
  };
}
