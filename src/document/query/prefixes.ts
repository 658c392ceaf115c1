// Selectors with a map of prefixes: https://drafts.csswg.org/selectors/#type-nmsp
import { valueIn } from "../../markup/selectors/prefixes.js";
import type { MarkupElement } from "../elements/element.js";
import { checkString, invalid } from "../model/arguments.js";

export interface SelectorOptions {
  /** The namespace that each prefix in the selector stands for. The key `""` gives that of names without one. */
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
}

export type Prefixes = ReadonlyMap<string, string>;

export const NO_PREFIXES: Prefixes = new Map();

/** The options may be an index, where a method is given to `map`. */
export function prefixesOf(options: SelectorOptions | undefined): Prefixes {
  const namespaces = options?.namespaces;
  if (namespaces === undefined) return NO_PREFIXES;
  if (typeof namespaces !== "object" || namespaces === null || Symbol.iterator in namespaces) {
    throw invalid("namespaces", 'an object such as { dc: "http://purl.org/dc/elements/1.1/" }', namespaces);
  }
  return new Map(
    Object.entries(namespaces).map(([prefix, uri]) => [
      prefix,
      checkString(uri, `the namespace of "${prefix}"`),
    ]),
  );
}

/** The value of the element's attribute that has this namespace and local name. */
export function attributeIn(element: MarkupElement, namespace: string, localName: string): string | null {
  return valueIn(element, namespace, localName, (prefix) =>
    element.tree.lookups.namespaces.of(prefix, element),
  );
}
