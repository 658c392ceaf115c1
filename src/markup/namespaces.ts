// What "Namespaces in XML 1.0" asks of one tag. The document and the rewriter each say what a prefix stands for there.

import {
  prefixBoundBy,
  prefixOf,
  startsXMLName,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from "../dtd/xml-characters.js";
import type { Attributes } from "../parser/internal.js";

export interface StartTag {
  readonly name: string;
  readonly attributes: Attributes;
}

/** The namespace of a prefix, or "" if it has none. The default namespace has the prefix "". */
export type NamespaceOf = (prefix: string) => string;

/** What the declarations in a tag and around it bind each prefix to. */
export type Scope = ReadonlyMap<string, string>;

export const NO_SCOPE: Scope = new Map();

/** The scope inside a tag. Most tags declare nothing, and share the scope around them. */
export function scopeInside(outer: Scope, attributes: Attributes): Scope {
  let inner: Map<string, string> | undefined;
  for (const [name, value] of attributes) {
    const prefix = prefixBoundBy(name);
    if (prefix === null) continue;
    inner ??= new Map(outer);
    inner.set(prefix, value);
  }
  return inner ?? outer;
}

export function declares({ attributes }: StartTag): boolean {
  return scopeInside(NO_SCOPE, attributes) !== NO_SCOPE;
}

/** The names that have a namespace: `a` and `p:c` in `<a b="" p:c="" xmlns:p="u">`. */
export function qualifiedNamesIn({ name, attributes }: StartTag): string[] {
  const names = [name];
  for (const [each] of attributes) if (each.includes(":") && prefixBoundBy(each) === null) names.push(each);
  return names;
}

/** Every rule that the tag breaks, in sections 3 to 6 of the standard. A fragment's prefixes are declared around it. */
export function faultsOfTag(tag: StartTag, namespaceOf: NamespaceOf, inFragment = false): string[] {
  const faults: string[] = [];
  for (const [name, value] of tag.attributes) {
    const bound = prefixBoundBy(name);
    if (bound === null) continue;
    if (!isQualifiedName(name)) faults.push(`${name} is not a prefix and a name`);
    else if (bound !== "" && value === "") faults.push(`${name} cannot be empty`);
    else if (
      bound === "xmlns" ||
      value === XMLNS_NAMESPACE ||
      (bound === "xml") !== (value === XML_NAMESPACE)
    )
      faults.push(`${name} cannot be "${value}", since the prefixes xml and xmlns are reserved`);
  }
  const attributes = new Map<string, string>();
  for (const [index, name] of qualifiedNamesIn(tag).entries()) {
    if (!name.includes(":")) continue;
    const prefix = prefixOf(name);
    if (!isQualifiedName(name) || prefix === "xmlns") {
      faults.push(`${name} is not a prefix and a name`);
      continue;
    }
    const namespace = namespaceOf(prefix);
    if (namespace === "" && !inFragment)
      faults.push(`${name} needs xmlns:${prefix}, which is not declared there`);
    if (index === 0) continue;
    const expanded = (namespace || prefix) + name.slice(prefix.length);
    if (attributes.has(expanded))
      faults.push(`${name} and ${attributes.get(expanded)} would be the same attribute`);
    attributes.set(expanded, name);
  }
  return faults;
}

/** Why a tag cannot go from one scope to another, as `<b/>` cannot leave `<a xmlns="u">`. Null if it can. */
export function faultOfMove(tag: StartTag, before: NamespaceOf, after: NamespaceOf): string | null {
  const name = qualifiedNamesIn(tag).find((each) => before(prefixOf(each)) !== after(prefixOf(each)));
  if (name === undefined) return null;
  const prefix = prefixOf(name);
  const attribute = `xmlns${prefix && `:${prefix}`}="${before(prefix)}"`;
  return `${name} would be in another namespace there; give its element ${attribute} first`;
}

function isQualifiedName(name: string): boolean {
  const colon = name.indexOf(":");
  return colon < 0 || (colon > 0 && colon === name.lastIndexOf(":") && startsXMLName(name, colon + 1));
}
