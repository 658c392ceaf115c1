// In XML, every new or changed tag is sound, and every old name keeps its namespace unless the edit set that very
// declaration. So `<a xmlns:p="u"><p:b/></a>` cannot lose the tags of `a`. The rules are in `markup/namespaces.ts`.

import { isXMLText, prefixOf } from "../../dtd/xml-characters.js";
import {
  faultOfMove,
  faultsOfTag,
  type NamespaceOf,
  NO_SCOPE,
  qualifiedNamesIn,
  type Scope,
  type StartTag,
  scopeInside,
} from "../../markup/namespaces.js";
import type { MarkupElement } from "../elements/element.js";
import { following, subtreeOf } from "../model/cursor.js";
import { findElement } from "../model/traversal.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { Role } from "../source/token.js";
import { attributesOfToken } from "../source/values.js";
import { isForXMLReaders } from "../source/xml-readers.js";
import type { Operation } from "../state/journal.js";
import type { Tree } from "../state/tree.js";

/** The scope that an element was taken out of. `applyTree` puts it back in a later edit. */
const scopesLeft = new WeakMap<MarkupElement, Scope>();

/** For a prefix that a file uses without declaring it, the element that last showed this. It saves a search. */
const precedents = new WeakMap<Tree, Map<string, MarkupElement>>();

export function checkNamespaces(tree: Tree, operations: readonly Operation[]): void {
  if (!isForXMLReaders(tree)) return;
  const past = new Past(operations);
  for (const [element, old] of past.tags) {
    for (const [name, value] of element.isConnected ? element.attributes : [])
      if (!isXMLText(value) && value !== old.attributes.get(name))
        throw refusal("the value has a character that XML cannot hold");
  }
  // A DTD that judges names may have its own ideas of colons.
  if (!tree.grammar.takesAnyElement) return;
  for (const element of past.affected()) checkElement(element, past);
  past.noteScopesLeft();
}

/** A copy is new to the journal, so the edit that makes one asks for it to be held to its original. */
export function checkCopyKeepsNamespaces(original: MarkupElement, copy: MarkupElement): void {
  if (!copy.tree.grammar.takesAnyElement) return;
  const copies = subtreeOf(copy).filter((node) => node.type === "element");
  // The copy may have been put inside its original.
  const isCopied = new Set(copies);
  const originals = subtreeOf(original).filter(
    (node): node is MarkupElement => node.type === "element" && !isCopied.has(node),
  );
  for (const [at, element] of copies.entries()) {
    const fault = faultOfMove(element, namespacesAt(originals[at] ?? element), namespacesAt(element));
    if (fault !== null) throw refusal(fault);
  }
}

function checkElement(element: MarkupElement, past: Past): void {
  const { tree } = element;
  const now = namespacesAt(element);
  const home = past.homes.size === 0 ? null : past.scopeIfUnmoved(element);
  const moved = home && faultOfMove(element, namespacesIn(home, tree), now);
  if (moved) throw refusal(moved);
  const excusing =
    (namespaceOf: NamespaceOf): NamespaceOf =>
    (prefix) =>
      namespaceOf(prefix) || (!tree.isFragment && mayStayUndeclared(prefix, tree, past) ? prefix : "");
  const faults = faultsOfTag(element, excusing(now), tree.isFragment);
  if (faults.length === 0) return;
  const scope = past.scope(element);
  const old = scope === null ? [] : faultsOfTag(past.tagOf(element), excusing(namespacesIn(scope, tree)));
  const fault = faults.find((each) => !old.includes(each));
  if (fault !== undefined) throw refusal(fault);
}

/** A file that does without a declaration may go on so. */
function mayStayUndeclared(prefix: string, tree: Tree, past: Past): boolean {
  const didWithout = (element: MarkupElement): boolean =>
    qualifiedNamesIn(past.tagOf(element)).some((name) => prefixOf(name) === prefix) &&
    past.scope(element)?.has(prefix) === false;
  const known = precedents.get(tree) ?? new Map<string, MarkupElement>();
  const last = known.get(prefix);
  const found = last?.isConnected && didWithout(last) ? last : findElement(tree.document, didWithout);
  if (found !== null) precedents.set(tree, known.set(prefix, found));
  return found !== null;
}

function namespacesAt(element: MarkupElement): NamespaceOf {
  return (prefix) => element.tree.lookups.namespaces.of(prefix, element);
}

function namespacesIn(scope: Scope, { lookups, container }: Tree): NamespaceOf {
  return (prefix) => scope.get(prefix) ?? lookups.namespaces.of(prefix, container);
}

/** The elements as they were before an edit, read from its journal. */
class Past {
  /** The old parent of each element that came, went or moved. It is null for one that was not in the tree. */
  readonly homes = new Map<MarkupElement, MarkupElement | null>();
  /** The old start tag of each element that has lost it or got another. */
  readonly tags = new Map<MarkupElement, StartTag>();
  /** An element's old scope, or null if it is new. */
  readonly scope = this.#scopesFrom((element) => this.tagOf(element));
  /** The scope that it would have if the edit had changed tags, but moved nothing. */
  readonly scopeIfUnmoved = this.#scopesFrom((element) =>
    element.isConnected ? element : this.tagOf(element),
  );

  constructor(operations: readonly Operation[]) {
    const names = new Map<MarkupElement, string>();
    for (const operation of operations.toReversed()) {
      if (operation.type === "rekind") names.set(operation.element, operation.kind.name);
      else if ("point" in operation && operation.node.type === "element")
        this.homes.set(operation.node, operation.type === "detach" ? operation.point.parent : null);
    }
    for (const operation of operations) {
      for (const token of operation.type === "splice" ? operation.removed : []) {
        const { owner, role } = token;
        if (role !== Role.Start || owner?.type !== "element" || this.tags.has(owner)) continue;
        this.tags.set(owner, {
          name: names.get(owner) ?? owner.name,
          attributes: attributesOfToken(token, owner),
        });
      }
    }
  }

  tagOf(element: MarkupElement): StartTag {
    return this.tags.get(element) ?? element;
  }

  /** The elements whose tag or scope may have changed. */
  affected(): Set<MarkupElement> {
    const roots = [...this.homes]
      .filter(([element, home]) => element.up !== home)
      .map(([element]) => element);
    for (const [element, old] of this.tags)
      if (element.isConnected && declarationsIn(old) !== declarationsIn(element)) roots.push(element);
    const found = new Set<MarkupElement>();
    for (const root of roots) {
      for (let node: MarkupNode | null = root.isConnected ? root : null; node !== null; ) {
        const isUnseen: boolean = node.type === "element" && !found.has(node);
        if (node.type === "element") found.add(node);
        node = following(node, root, isUnseen);
      }
    }
    for (const element of this.tags.keys()) if (element.isConnected) found.add(element);
    return found;
  }

  noteScopesLeft(): void {
    for (const [element, home] of this.homes) {
      const scope = element.up === null && home !== null ? this.scopeIfUnmoved(home) : null;
      if (scope !== null) scopesLeft.set(element, scope);
    }
  }

  /** Finds scopes along the old ancestors, and visits each of those once. */
  #scopesFrom(tagOf: (element: MarkupElement) => StartTag): (element: MarkupElement) => Scope | null {
    const known = new Map<MarkupElement, Scope | null>();
    return (element) => {
      const passed: MarkupElement[] = [];
      let at: MarkupElement | null = element;
      for (; at !== null && !at.kind.container && !known.has(at); at = this.#parentOf(at)) passed.push(at);
      let scope =
        at === null
          ? scopesLeft.get(passed[passed.length - 1])
          : at.kind.container
            ? NO_SCOPE
            : known.get(at);
      for (const each of passed.reverse()) {
        scope &&= scopeInside(scope, tagOf(each).attributes);
        known.set(each, scope ?? null);
      }
      return scope ?? null;
    };
  }

  #parentOf(element: MarkupElement): MarkupElement | null {
    const home = this.homes.get(element);
    return home === undefined ? element.up : home;
  }
}

function declarationsIn({ attributes }: StartTag): string {
  return JSON.stringify([...scopeInside(NO_SCOPE, attributes)]);
}
