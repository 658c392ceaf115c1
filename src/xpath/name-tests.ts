// Which elements and attributes a name in an expression stands for. docs/xpath.md gives the rules.
import type { HTMLDocument, MarkupElement, MarkupNode } from "../document/index.js";
import { lowerAscii } from "../dtd/naming.js";
import { memory, recall } from "./memory.js";
import { firstBindingOf, KNOWN_PREFIXES, localNameOf, type Named, namespaceOf, prefixOf } from "./names.js";

export type NameTest = (node: Named) => boolean;

/** For the first of a group of parents: the namespaces that their children of each name have by default. */
const defaults = memory(() => new Map<MarkupElement, Map<string, Map<string, Set<string>>>>());

export class NameTests {
  /** The first prefix that was asked for, and that neither the caller nor the document knows. */
  unknownPrefix: string | null = null;
  private readonly document: HTMLDocument;

  constructor(
    private readonly top: MarkupNode,
    private readonly given: ReadonlyMap<string, string>,
  ) {
    this.document = top.document;
  }

  /**
   * `local` is null for `prefix:*`. `spelledOut` says that only steps to children lead to this one, as in a path that
   * a schema lists.
   */
  testFor(kind: Named["type"], prefix: string, local: string | null, spelledOut: boolean): NameTest {
    const xml = this.document.tree.syntax.declaresNamespaces;
    if (prefix !== "" || local === null) return this.prefixed(prefix, local, xml);
    const chosen = this.given.get("");
    if (kind === "element" && chosen !== undefined) return this.inNamespace(chosen, local);
    if (xml && kind === "element") return this.inDefaultNamespace(local, spelledOut);
    const isWritten = this.written(local);
    if (kind === "element") return (node) => isWritten(node) && !(node as MarkupElement).kind.type.foreign;
    if (!xml || !spelledOut || chosen !== undefined) return isWritten;
    return (node) =>
      isWritten(node) ||
      (node.type === "attribute" && localNameOf(node) === local && !node.element.hasAttribute(local));
  }

  /** Under a syntax that ignores letter case, foreign names and components still keep theirs. */
  private written(name: string): NameTest {
    const { grammar } = this.document.tree;
    if (!grammar.syntax.foldsCase) return (node) => node.name === name;
    const [folded, lower] = [grammar.foldName(name), lowerAscii(name)];
    return (node) => {
      if (node.type === "element") return node.name === (node.kind.type.foreign ? name : folded);
      return node.element.kind.type.foreign ? node.name === name : lowerAscii(node.name) === lower;
    };
  }

  private inNamespace(namespace: string, local: string | null): NameTest {
    if (local === null) return (node) => namespaceOf(node) === namespace;
    const isWritten = this.written(local);
    return (node) =>
      (prefixOf(node) === "" ? isWritten(node) : localNameOf(node) === local) &&
      namespaceOf(node) === namespace;
  }

  private prefixed(prefix: string, local: string | null, xml: boolean): NameTest {
    const { grammar } = this.document.tree;
    const given = this.given.get(prefix);
    if (xml && given !== undefined) return this.inNamespace(given, local);
    const folded = grammar.syntax.foldsCase ? lowerAscii(prefix) : prefix;
    const known =
      given ?? grammar.spaces.find((space) => space.prefix === prefix)?.uri ?? KNOWN_PREFIXES.get(prefix);
    const own = xml || known === undefined ? firstBindingOf(folded, this.top, this.document) : null;
    if (own === null && known === undefined) this.unknownPrefix ??= prefix;
    const isWritten: NameTest =
      local === null ? ({ name }) => name.startsWith(`${folded}:`) : this.written(`${prefix}:${local}`);
    const namespace = (xml && own) || known;
    if (!namespace) return isWritten;
    const isBound = this.inNamespace(namespace, local);
    return (node) => isWritten(node) || isBound(node);
  }

  private inDefaultNamespace(local: string, spelledOut: boolean): NameTest {
    const { top } = this;
    let root: MarkupNode | null = top.type === "element" && top.kind.container ? top.first : top;
    while (root !== null && root.type !== "element") root = root.next;
    const home = root?.namespace || null;
    const anyPrefix = spelledOut || (root !== null && prefixOf(root) !== "");
    const ending = `:${local}`;
    return (node) => {
      if (node.name === local) return true;
      if (node.type !== "element" || !node.name.endsWith(ending) || localNameOf(node) !== local) return false;
      if (node.namespace === home) return true;
      const taken = defaultsBeside(node, home).get(local);
      return taken === undefined ? anyPrefix : taken.has(node.namespace);
    };
  }
}

/**
 * For each local name, the namespaces in which it needs no prefix beside this element. The siblings of an unprefixed
 * parent count too if they have its name, so that `item/author` means the same in every item of a feed.
 */
function defaultsBeside(
  { up: parent, document }: MarkupElement,
  home: string | null,
): Map<string, Set<string>> {
  if (parent === null) return new Map();
  const around = prefixOf(parent) === "" ? parent.up : null;
  const groups = recall(defaults(document), around ?? parent, () => new Map());
  return recall(groups, around === null ? "" : parent.name, () => {
    const taken = new Map<string, Set<string>>();
    for (const peer of around?.childNodes ?? [parent]) {
      if (peer.type !== "element" || peer.name !== parent.name) continue;
      for (let child = peer.first; child !== null; child = child.next) {
        if (child.type !== "element" || (prefixOf(child) !== "" && child.namespace !== home)) continue;
        recall(taken, localNameOf(child), () => new Set<string>()).add(child.namespace);
      }
    }
    return taken;
  });
}
