// Which elements and attributes a name in an expression stands for. docs/xpath.md gives the rules.
import type { HTMLDocument, MarkupElement, MarkupNode } from "../document/index.js";
import { lowerAscii } from "../dtd/naming.js";
import { firstBindingOf, KNOWN_PREFIXES, localNameOf, type Named, namespaceOf, prefixOf } from "./names.js";

export type NameTest = (node: Named) => boolean;

/** No schema lists the attributes of this namespace. */
const XSI = "http://www.w3.org/2001/XMLSchema-instance";

export class NameTests {
  /** The first prefix that was asked for, and that neither the caller nor the document knows. */
  unknownPrefix: string | null = null;
  private readonly document: HTMLDocument;

  constructor(
    private readonly top: MarkupNode,
    private readonly given: ReadonlyMap<string, string>,
    private readonly localNames = false,
  ) {
    this.document = top.document;
  }

  /** `local` is null for `prefix:*`. */
  testFor(kind: Named["type"], prefix: string, local: string | null): NameTest {
    const xml = this.document.tree.syntax.declaresNamespaces;
    if (prefix !== "" || local === null) return this.prefixed(prefix, local, xml);
    const isWritten = this.written(local);
    if (this.localNames)
      return (node) => isWritten(node) || (localNameOf(node) === local && namespaceOf(node) !== XSI);
    if (kind === "attribute") return isWritten;
    const chosen = this.given.get("");
    if (chosen !== undefined) return this.inNamespace(chosen, local);
    if (!xml) return (node) => isWritten(node) && !(node as MarkupElement).kind.type.foreign;
    // `Issuer` finds `<saml:Issuer>` in a `<saml:Assertion>`: that is the document's own vocabulary.
    const home = this.root?.namespace;
    const isAtHome = home ? this.inNamespace(home, local) : isWritten;
    return (node) => isWritten(node) || isAtHome(node);
  }

  /** The outermost element. */
  private get root(): MarkupElement | null {
    const { top } = this;
    let root: MarkupNode | null = top.type === "element" && top.kind.container ? top.first : top;
    while (root !== null && root.type !== "element") root = root.next;
    return root;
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
}
