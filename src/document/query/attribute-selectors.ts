import type { AttributeSelector } from "css-what";
import { lowerAscii } from "../../dtd/naming.js";
import type { MarkupElement } from "../elements/element.js";
import { wordsOf } from "../model/html.js";
import { attributeIn } from "./prefixes.js";
import type { ElementTest, Mode } from "./simple-selectors.js";

// https://html.spec.whatwg.org/multipage/semantics-other.html#case-sensitivity-of-selectors
const CASELESS_VALUES = new Set(
  wordsOf(`accept accept-charset align alink axis bgcolor charset checked clear codetype color compact declare
    defer dir direction disabled enctype face frame hreflang http-equiv lang language link media method multiple
    nohref noresize noshade nowrap readonly rel rev rules scope scrolling selected shape target text type valign
    valuetype vlink`),
);

const COMPARISONS: Readonly<Record<string, (value: string, wanted: string) => boolean>> = {
  exists: () => true,
  equals: (value, wanted) => value === wanted,
  not: (value, wanted) => value !== wanted,
  element: (value, wanted) => value.includes(wanted) && wordsOf(value).includes(wanted),
  hyphen: (value, wanted) => value === wanted || value.startsWith(`${wanted}-`),
  start: (value, wanted) => wanted !== "" && value.startsWith(wanted),
  end: (value, wanted) => wanted !== "" && value.endsWith(wanted),
  any: (value, wanted) => wanted !== "" && value.includes(wanted),
};

/** A prefix that the caller does not bind is part of an attribute's name here, so `[xlink|href]` asks for `xlink:href`. */
export function compileAttribute(token: AttributeSelector, mode: Mode): ElementTest {
  const { namespace, action, value: wanted, ignoreCase } = token;
  const written = namespace && namespace !== "*" ? `${namespace}:${token.name}` : token.name;
  const name = mode.xml ? written : lowerAscii(written);
  const compare = COMPARISONS[action];
  const folded = lowerAscii(wanted);
  const alwaysFolds = ignoreCase === "quirks" ? mode.quirks : ignoreCase === true;
  const foldsInHTML = ignoreCase === null && mode.html && !mode.xml && CASELESS_VALUES.has(name);
  const accepts = (element: MarkupElement, value: string | null): boolean => {
    if (value === null) return action === "not" && wanted !== "";
    const folds = alwaysFolds || (foldsInHTML && !element.kind.type.foreign);
    return folds ? compare(lowerAscii(value), folded) : compare(value, wanted);
  };
  const uri = namespace ? mode.prefixes.get(namespace) : undefined;
  if (uri !== undefined) return (element) => accepts(element, attributeIn(element, uri, token.name));
  const plain: ElementTest = (element) => accepts(element, element.getAttribute(name));
  if (namespace !== "*") return plain;
  return (element) =>
    plain(element) ||
    [...element.attributes].some(([full, value]) => full.endsWith(`:${name}`) && accepts(element, value));
}
