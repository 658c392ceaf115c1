import { BUILT_IN_TYPES, XML_ATTRIBUTE_NAMES } from "./built-ins.js";
import { keyOf, type Name } from "./components.js";
import { checkLimit, type SchemaLimits } from "./limits.js";
import { isXSD, XML, XSD } from "./namespaces.js";
import type { SchemaNode } from "./node.js";
import { namespaceAt, splitName } from "./xml-tree.js";

type Kind = "element" | "attribute" | "type" | "group" | "attributeGroup";

/** What a reference means. Without a node it is built in, or unresolved. */
export interface Referent extends Name {
  readonly node: SchemaNode | undefined;
}

function kindOf({ tag }: SchemaNode): Kind | undefined {
  if (tag === "simpleType" || tag === "complexType") return "type";
  return tag === "element" || tag === "attribute" || tag === "group" || tag === "attributeGroup"
    ? tag
    : undefined;
}

function keyOfNode(node: SchemaNode): string {
  return kindOf(node) + keyOf({ name: node.get("name") ?? "", namespace: node.file.namespace });
}

function isBuiltIn(kind: Kind, { name, namespace }: Name): boolean {
  if (kind === "type") return namespace === XSD && BUILT_IN_TYPES.has(name);
  if (kind === "attributeGroup") return namespace === XML && name === "specialAttrs";
  return kind === "attribute" && namespace === XML && XML_ATTRIBUTE_NAMES.includes(name);
}

/** The global definitions of all files, by kind and name. */
export class Definitions {
  readonly #nodes = new Map<string, SchemaNode>();
  /** What each definition in a `redefine` has replaced. */
  readonly #originals = new Map<SchemaNode, SchemaNode>();
  readonly #open = new Set<SchemaNode>();

  constructor(
    roots: readonly SchemaNode[],
    readonly limits: SchemaLimits,
  ) {
    const parts = roots.flatMap(({ children }) => children);
    for (const node of parts.filter(kindOf)) {
      const first = this.#nodes.get(keyOfNode(node));
      if (first === undefined) this.#nodes.set(keyOfNode(node), node);
      else {
        const { source, line } = first.place;
        const message = `the ${kindOf(node)} "${node.get("name")}" is passed over, as ${source}:${line} defines it first`;
        node.warn("duplicate-definition", message);
      }
    }
    // A file comes before those that it redefines, whose own changes it builds on.
    for (const node of parts.filter(({ tag }) => tag === "redefine").reverse()) this.#redefine(node);
  }

  /** In the order of the files and of their text. */
  get all(): Iterable<SchemaNode> {
    return this.#nodes.values();
  }

  /** Follows a qualified name that is written in `from`. One that leads nowhere is reported. */
  find(kind: Kind, written: string, from: SchemaNode): Referent {
    const [prefix, name] = splitName(written);
    const { file } = from;
    const declared = namespaceAt(from.xml, prefix);
    const namespace = declared === "" && file.adoptsNamespace ? file.namespace : (declared ?? "");
    const meant = declared === undefined ? undefined : this.#get(kind, name, namespace, from);
    if (meant !== undefined) return meant;

    for (const guess of prefix === "" || declared === undefined ? guessesFor(prefix, from) : []) {
      const found = this.#get(kind, name, guess, from);
      if (found === undefined) continue;
      const taken = `"${written}" is taken to be in ${guess || "no namespace"}`;
      if (prefix === "") from.warn("wrong-namespace", `${taken}, which is not the default namespace here`);
      // A file without its own prefix has been reported as a whole.
      else if (prefix !== from.root.xml.prefix) {
        from.warn("undeclared-prefix", `the prefix ${prefix}: is not declared; ${taken}`);
      }
      return found;
    }
    const reason =
      declared === undefined
        ? "has an undeclared prefix"
        : `is not defined${namespace && ` in ${namespace}`}`;
    file.findings.miss(from.place, { kind, name, namespace, message: `the ${kind} "${written}" ${reason}` });
    return { name, namespace, node: undefined };
  }

  /** What `node` defines, which is made only once. A definition that needs itself gives `undefined` the second time. */
  once<T>(made: Map<SchemaNode, T>, node: SchemaNode, make: () => T): T | undefined {
    if (made.has(node)) return made.get(node);
    if (this.#open.has(node)) {
      const message = `the ${kindOf(node)} "${node.get("name")}" is defined by way of itself; the circle is cut`;
      node.warn("circular-definition", message);
      return undefined;
    }
    checkLimit(this.limits, "groupDepth", this.#open.add(node).size);
    const value = make();
    this.#open.delete(node);
    made.set(node, value);
    return value;
  }

  #get(kind: Kind, name: string, written: string, from: SchemaNode): Referent | undefined {
    const namespace = isXSD(written) ? XSD : written;
    const builtIn = isBuiltIn(kind, { name, namespace });
    const node = builtIn && kind === "type" ? undefined : this.#nodes.get(kind + keyOf({ name, namespace }));
    if (node === undefined) return builtIn ? { name, namespace, node } : undefined;
    return { name, namespace, node: this.#originals.has(node) ? this.#versionFor(node, from) : node };
  }

  /** A redefinition that builds on its own name means the definition that it replaces. */
  #versionFor(latest: SchemaNode, from: SchemaNode): SchemaNode {
    let owner = from;
    while (owner.parent !== undefined && !owner.isGlobal && owner.tag !== "element") owner = owner.parent;
    return (keyOfNode(owner) === keyOfNode(latest) && this.#originals.get(owner)) || latest;
  }

  #redefine(redefine: SchemaNode): void {
    for (const node of redefine.children) {
      const original = this.#nodes.get(keyOfNode(node));
      if (original !== undefined) this.#originals.set(node, original);
      this.#nodes.set(keyOfNode(node), node);
    }
    const names = redefine.children.map((node) => node.get("name")).join(", ");
    if (names === "") return;
    redefine.warn(
      "redefined",
      `<redefine> replaces ${names} everywhere; whether the new definitions fit the old is not checked`,
    );
  }
}

/** The namespaces that a name was probably meant to be in, if it has none that it can be found in. */
function guessesFor(prefix: string, from: SchemaNode): string[] {
  const { namespace } = from.file;
  if (prefix === "") return [namespace, XSD];
  return ["xs", "xsd", from.root.xml.prefix].includes(prefix) ? [XSD] : [namespace];
}
