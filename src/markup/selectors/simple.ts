// The selectors that ask about one element alone, for documents and for streams.

import { lowerAscii } from "../../dtd/naming.js";
import type { ElementType } from "../../parser/internal.js";
import type { AttributeSelector, TagSelector, UniversalSelector } from "./tokens.js";

/** What decides where letter case matters. */
export interface LetterCase {
  /** Names are case-sensitive. */
  readonly xml: boolean;
  /** The values of attributes such as `type` are not. */
  readonly html: boolean;
  /** Nor are classes and ids. */
  readonly quirks: boolean;
}

/** What these selectors ask of an element. */
export interface Subject {
  readonly name: string;
  readonly namespace: string;
  readonly kind: { readonly type: ElementType };
  readonly attributes: Iterable<readonly [string, string]>;
  getAttribute(name: string): string | null;
}

const SPACES = /[ \t\n\f\r]+/;

// https://html.spec.whatwg.org/multipage/semantics-other.html#case-sensitivity-of-selectors
const CASELESS_VALUES = new Set(
  `accept accept-charset align alink axis bgcolor charset checked clear codetype color compact declare
    defer dir direction disabled enctype face frame hreflang http-equiv lang language link media method multiple
    nohref noresize noshade nowrap readonly rel rev rules scope scrolling selected shape target text type valign
    valuetype vlink`.split(/\s+/),
);

const COMPARISONS: Readonly<Record<string, (value: string, wanted: string) => boolean>> = {
  exists: () => true,
  equals: (value, wanted) => value === wanted,
  not: (value, wanted) => value !== wanted,
  element: (value, wanted) => wanted !== "" && value.includes(wanted) && value.split(SPACES).includes(wanted),
  hyphen: (value, wanted) => value === wanted || value.startsWith(`${wanted}-`),
  start: (value, wanted) => wanted !== "" && value.startsWith(wanted),
  end: (value, wanted) => wanted !== "" && value.endsWith(wanted),
  any: (value, wanted) => wanted !== "" && value.includes(wanted),
};

/** A prefix is part of an attribute's name here, so `[xlink|href]` asks for `xlink:href`, unless `valueIn` finds it. */
export function attributeTest<Element extends Subject>(
  token: AttributeSelector,
  mode: LetterCase,
  valueIn?: (element: Element) => string | null,
): (element: Element) => boolean {
  const { namespace, action, value: wanted, ignoreCase } = token;
  const written = namespace && namespace !== "*" ? `${namespace}:${token.name}` : token.name;
  const name = mode.xml ? written : lowerAscii(written);
  const compare = COMPARISONS[action];
  const folded = lowerAscii(wanted);
  const alwaysFolds = ignoreCase === "quirks" ? mode.quirks : ignoreCase === true;
  const foldsInHTML = ignoreCase === null && mode.html && !mode.xml && CASELESS_VALUES.has(name);
  const accepts = (element: Subject, value: string | null): boolean => {
    if (value === null) return action === "not" && wanted !== "";
    const folds = alwaysFolds || (foldsInHTML && !element.kind.type.foreign);
    return folds ? compare(lowerAscii(value), folded) : compare(value, wanted);
  };
  if (valueIn !== undefined) return (element) => accepts(element, valueIn(element));
  const plain = (element: Subject): boolean => accepts(element, element.getAttribute(name));
  if (namespace !== "*") return plain;
  return (element) =>
    plain(element) ||
    [...element.attributes].some(([full, value]) => full.endsWith(`:${name}`) && accepts(element, value));
}

/** A prefix is one that the DTD binds, as in `svg|a`, or one that the document's tags spell out. */
export function nameTest(
  token: TagSelector | UniversalSelector,
  { xml }: LetterCase,
): (element: Subject) => boolean {
  const spell = (name: string): string => (xml ? name : lowerAscii(name));
  const wanted = token.type === "tag" ? spell(token.name) : null;
  const written = token.type === "tag" ? token.name : "";
  const isNamed = ({ name, kind: { type } }: Subject): boolean => {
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
