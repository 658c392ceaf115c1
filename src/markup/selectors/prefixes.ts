// Selectors with a map of prefixes: https://drafts.csswg.org/selectors/#type-nmsp

import { prefixOf } from "../../dtd/xml-characters.js";
import { type LetterCase, nameTest, type Subject } from "./simple.js";
import type { TagSelector, UniversalSelector } from "./tokens.js";

/** What decides where letter case matters, and what prefixes stand for. */
export interface Mode extends LetterCase {
  readonly prefixes: ReadonlyMap<string, string>;
}

/** A prefix is one that the caller binds, or else the DTD, as in `svg|a`, or one that the document's tags spell out. */
export function boundNameTest(
  token: TagSelector | UniversalSelector,
  mode: Mode,
): (element: Subject) => boolean {
  const namespace = token.namespace === "" ? undefined : mode.prefixes.get(token.namespace ?? "");
  if (namespace === undefined || (token.type !== "tag" && token.namespace === null))
    return nameTest(token, mode);
  const hasLocalName = nameTest({ ...token, namespace: "*" }, mode);
  return (element) => hasLocalName(element) && element.namespace === namespace;
}

/** The value of the element's attribute that has this namespace and local name. */
export function valueIn(
  element: Subject,
  namespace: string,
  localName: string,
  namespaceOf: (prefix: string) => string,
): string | null {
  if (namespace === "") return element.getAttribute(localName);
  for (const [name, value] of element.attributes) {
    const prefix = prefixOf(name);
    if (prefix !== "" && name.slice(prefix.length + 1) === localName && namespaceOf(prefix) === namespace)
      return value;
  }
  return null;
}
