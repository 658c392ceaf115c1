// What an edit of XML must see to besides well-formedness: its names keep their namespaces, and can be written.
import { isXMLText, prefixBoundBy, prefixOf, XML_NAMESPACE } from "../../dtd/xml-characters.js";
import { closesItself } from "../../markup/tags.js";
import type { MarkupElement } from "../elements/element.js";
import { subtreeOf } from "../model/cursor.js";
import { findElement } from "../model/traversal.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { Role, type Token } from "../source/token.js";
import { isForXMLReaders } from "../source/xml-readers.js";
import type { Tree } from "../state/tree.js";

/** A name in a tag, and the namespace that it has there. */
interface Use {
  readonly name: string;
  readonly namespace: string;
}

/** A DTD that judges names may have its own ideas of colons, and a fragment's prefixes are declared around it. */
function guardsPrefixes({ grammar, isFragment }: Tree): boolean {
  return grammar.takesAnyElement && !isFragment;
}

function usesIn(node: MarkupNode): Use[] {
  if (node.type !== "element") return [];
  const { namespaces } = node.tree.lookups;
  const prefixed = [...node.attributes].map(([name]) => name).filter(isPrefixed);
  return [node.name, ...prefixed].map((name) => ({ name, namespace: namespaces.of(prefixOf(name), node) }));
}

function isPrefixed(name: string): boolean {
  return prefixOf(name) !== "" && prefixBoundBy(name) === null;
}

const isUnbound = ({ name, namespace }: Use): boolean => namespace === "" && isPrefixed(name);

/** Refuses a prefix that nothing declares, unless other elements than the `new` ones do without too. */
function checkBound(tree: Tree, use: Use, isNew: (element: MarkupElement) => boolean): void {
  if (use.namespace !== "" && /:$|:.*:/.test(use.name))
    throw refusal(`${use.name} is not a prefix and a name`);
  if (!isUnbound(use)) return;
  const prefix = prefixOf(use.name);
  const hasIt = (element: MarkupElement): boolean =>
    !isNew(element) && usesIn(element).some((other) => isUnbound(other) && prefixOf(other.name) === prefix);
  if (findElement(tree.document, hasIt) !== null) return;
  throw refusal(`the prefix of ${use.name} is not declared there; set the attribute xmlns:${prefix} first`);
}

/** Refuses what Namespaces in XML 1.0 forbids among the attributes of one tag, in sections 3 and 6.3. */
function checkTogether(element: MarkupElement, attributes: ReadonlyMap<string, string>): void {
  const seen = new Map<string, string>();
  for (const [name, value] of attributes) {
    const bound = prefixBoundBy(name);
    if (bound && value === "") throw refusal(`${name} cannot be empty`);
    if (bound !== null && (bound === "xmlns" || (bound === "xml") !== (value === XML_NAMESPACE)))
      throw refusal(`${name} cannot be "${value}", since the prefixes xml and xmlns are reserved`);
    if (!isPrefixed(name)) continue;
    const prefix = prefixOf(name);
    const namespace =
      attributes.get(`xmlns:${prefix}`) ?? element.tree.lookups.namespaces.of(prefix, element);
    const expanded = (namespace || prefix) + name.slice(prefix.length);
    if (seen.has(expanded)) throw refusal(`${name} and ${seen.get(expanded)} would be the same attribute`);
    seen.set(expanded, name);
  }
}

/** For a name that is about to be written in an element's tag. */
export function checkPrefix(element: MarkupElement, name: string): void {
  const { tree } = element;
  if (!guardsPrefixes(tree) || !isPrefixed(name)) return;
  checkBound(tree, { name, namespace: tree.lookups.namespaces.of(prefixOf(name), element) }, () => false);
}

/** For the nodes that an edit has brought in. */
export function checkPrefixes(tree: Tree, fresh: ReadonlySet<MarkupNode>): void {
  for (const node of guardsPrefixes(tree) ? fresh : []) {
    if (node.type !== "element" || node.kind.container || !node.isConnected) continue;
    for (const use of usesIn(node)) checkBound(tree, use, (element) => fresh.has(element));
    checkTogether(node, new Map(node.attributes));
  }
}

/** For an attribute that is about to be set, or with null removed. */
export function checkXMLAttribute(element: MarkupElement, name: string, value: string | null): void {
  if (!isForXMLReaders(element.tree)) return;
  if (value !== null && !isXMLText(value)) throw refusal("the value has a character that XML cannot hold");
  if (value !== null) checkPrefix(element, name);
  if (!guardsPrefixes(element.tree)) return;
  const prefix = prefixBoundBy(name);
  if (value !== null && (prefix !== null || isPrefixed(name)))
    checkTogether(element, new Map(element.attributes).set(name, value));
  if (!prefix || value !== null) return;
  if (element.up === null || element.tree.lookups.namespaces.of(prefix, element.up) !== "") return;
  const pending = [element];
  for (const holder of pending) {
    const use = usesIn(holder).find((each) => prefixOf(each.name) === prefix);
    if (use !== undefined) throw refusal(`${use.name} needs ${name}`);
    for (const child of holder.childNodes)
      if (child.type === "element" && !child.hasAttribute(name)) pending.push(child);
  }
}

/** Runs an edit that gives a node, or its content or a copy of it, other ancestors. `placed` finds it afterwards. */
export function keepingNamespaces<Result>(
  tree: Tree,
  nodes: readonly MarkupNode[],
  work: () => Result,
  placed: (result: Result) => readonly MarkupNode[] = () => nodes,
): Result {
  if (!tree.grammar.takesAnyElement) return work();
  const usesOf = (roots: readonly MarkupNode[]): Use[] => roots.flatMap(subtreeOf).flatMap(usesIn);
  const before = usesOf(nodes);
  const result = work();
  const after = usesOf(placed(result));
  const changed = before.find((use, at) => use.namespace !== after[at]?.namespace);
  if (changed === undefined) return result;
  const prefix = prefixOf(changed.name);
  const attribute = `xmlns${prefix && `:${prefix}`}="${changed.namespace}"`;
  throw refusal(`${changed.name} would be in another namespace there; give its element ${attribute} first`);
}

/** In new markup, `<br>` without an end tag is written as XML wants it. */
export function closeEmptyTags(tokens: readonly Token[]): Token[] {
  const ended = new Set(tokens.flatMap(({ owner, role }) => (role === Role.End ? [owner] : [])));
  return tokens.map((token) => {
    const { owner, role, passage } = token;
    if (owner?.type !== "element" || role !== Role.Start || ended.has(owner)) return token;
    const { type } = owner.kind;
    const { length } = passage.text;
    const isOpen = type.empty && passage.text.endsWith(">") && !closesItself(passage.text, type);
    return isOpen ? { ...token, passage: passage.replace(length - 1, length, "/>") } : token;
  });
}
