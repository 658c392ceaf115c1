import { compile, type Options } from "css-select";
import type { AttributeSelector, Selector, TagSelector, UniversalSelector } from "css-what";
import { lowerAscii } from "../../dtd/naming.js";
import type { MarkupElement } from "../elements/element.js";
import { parentElement } from "../model/traversal.js";
import type { MarkupNode } from "../nodes/node.js";

/** What decides where letter case matters. */
export interface Mode {
  /** Names are case-sensitive. */
  readonly xml: boolean;
  /** The values of attributes such as `type` are not. */
  readonly html: boolean;
  /** Nor are classes and ids. */
  readonly quirks: boolean;
}

type ElementTest = (element: MarkupElement) => boolean;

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

/** css-select ends a class name at any space of Unicode's. In HTML a no-break space is part of the name. */
const WORD_ADAPTER: typeof ADAPTER = {
  ...ADAPTER,
  getAttributeValue: (element, name) => disguiseSpaces(element.getAttribute(name) ?? ""),
};

function disguiseSpaces(text: string): string {
  return text.replace(/[^\S \t\n\f\r]/g, (space) => `\0${space.charCodeAt(0)};`);
}

/** The test that css-select makes of one simple selector. Its own caches would outlive an edit. */
export function compileSimple(token: Selector, { xml, html, quirks }: Mode): ElementTest {
  const seeksWord = token.type === "attribute" && token.action === "element";
  const copy = seeksWord ? { ...token, value: disguiseSpaces(token.value) } : { ...token };
  return compile<MarkupNode, MarkupElement>([[copy]], {
    adapter: seeksWord ? WORD_ADAPTER : ADAPTER,
    xmlMode: xml || !html,
    lowerCaseAttributeNames: !xml,
    quirksMode: quirks,
    cacheResults: false,
  });
}

/** A prefix is part of an attribute's name here, so `[xlink|href]` asks for `xlink:href`. */
export function compileAttribute(token: AttributeSelector, mode: Mode): ElementTest {
  const { namespace, name } = token;
  if (token.action === "element" && token.value === "") return () => false;
  const named = (full: string): ElementTest => compileSimple({ ...token, namespace: null, name: full }, mode);
  if (namespace !== "*") return named(namespace ? `${namespace}:${name}` : name);
  const plain = named(name);
  const suffix = `:${mode.xml ? name : lowerAscii(name)}`;
  return (element) =>
    plain(element) || [...element.attributes].some(([full]) => full.endsWith(suffix) && named(full)(element));
}

/** A prefix is one that the DTD binds, as in `svg|a`, or one that the document's tags spell out. */
export function compileName(token: TagSelector | UniversalSelector, { xml }: Mode): ElementTest {
  const spell = (name: string): string => (xml ? name : lowerAscii(name));
  const wanted = token.type === "tag" ? spell(token.name) : null;
  const isNamed = ({ name, kind }: MarkupElement): boolean =>
    wanted === null ||
    name === wanted ||
    (kind.type.foreign && name.length === wanted.length && spell(name) === wanted);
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
