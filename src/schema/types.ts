import { ANY_SIMPLE_TYPE, ANY_TYPE, BUILT_IN_TYPES, makeType } from "./built-ins.js";
import { type Facets, keyOf, type SchemaType } from "./components.js";
import type { Definitions } from "./definitions.js";
import { checkLimit } from "./limits.js";
import { XSD } from "./namespaces.js";
import { type SchemaNode, wordsOf } from "./node.js";
import { COUNT_FACETS, TEXT_FACETS } from "./vocabulary.js";

type Fields = Partial<SchemaType>;

/** Makes types, but not what they hold, so that an element can have the type that it is declared in. */
export class Types {
  /** Each type comes after its base. */
  readonly made = new Map<SchemaNode, SchemaType>();
  readonly #unresolved = new Map<string, SchemaType>();
  readonly #depths = new Map<SchemaType | undefined, number>();

  constructor(private readonly definitions: Definitions) {}

  /** The type that a `simpleType` or `complexType` defines. */
  of(node: SchemaNode): SchemaType {
    const type = this.definitions.once(this.made, node, () => {
      const name = node.isGlobal ? node.get("name") : undefined;
      const { file, documentation } = node;
      const fields = node.tag === "simpleType" ? this.#simple(node) : this.#complex(node);
      return this.#measured(makeType({ ...fields, name, namespace: file.namespace, documentation }));
    });
    return type ?? this.#unknown(node.get("name") ?? "", node.file.namespace);
  }

  /** The type that `node` names in an attribute, or else defines in a child. */
  givenBy(node: SchemaNode, attribute: string): SchemaType | undefined {
    const written = node.get(attribute);
    const inner = node.child("simpleType", "complexType");
    if (!written) return inner && this.of(inner);
    if (inner !== undefined && attribute === "type") {
      inner.warn(
        "misplaced-element",
        `<${node.tag}> already has type="${written}", so this type is passed over`,
      );
    }
    return this.#named(written, node);
  }

  #named(written: string, from: SchemaNode): SchemaType {
    const { name, namespace, node } = this.definitions.find("type", written, from);
    if (node !== undefined) return this.of(node);
    return (namespace === XSD && BUILT_IN_TYPES.get(name)) || this.#unknown(name, namespace);
  }

  #unknown(name: string, namespace: string): SchemaType {
    const key = keyOf({ name, namespace });
    const type =
      this.#unresolved.get(key) ?? makeType({ name, namespace, kind: "unresolved", content: "mixed" });
    this.#unresolved.set(key, type);
    return type;
  }

  /** The limit must not depend on whether a base stands before or after its users. */
  #measured(type: SchemaType): SchemaType {
    const parts = [type.base, type.itemType, ...(type.memberTypes ?? [])];
    const depth = 1 + parts.reduce((most, part) => Math.max(most, this.#depths.get(part) ?? 0), 0);
    checkLimit(this.definitions.limits, "groupDepth", depth);
    this.#depths.set(type, depth);
    return type;
  }

  #required(node: SchemaNode, attribute: string, fallback: SchemaType): SchemaType {
    const type = this.givenBy(node, attribute);
    if (type === undefined)
      node.warn("missing-type", `<${node.tag}> has no ${attribute}; ${fallback.name} is used`);
    return type ?? fallback;
  }

  #simple(node: SchemaNode): Fields {
    const plain = { base: ANY_SIMPLE_TYPE, builtIn: ANY_SIMPLE_TYPE.name };
    const [part] = node.children;
    if (part === undefined) {
      node.warn("missing-type", "<simpleType> has no restriction, list or union, so it takes any text");
      return plain;
    }
    if (part.tag === "restriction") {
      const base = this.#required(part, "base", ANY_SIMPLE_TYPE);
      return { ...valuesOf(base, part), base, derivation: "restriction" };
    }
    if (part.tag === "list") {
      return { ...plain, derivation: "list", itemType: this.#required(part, "itemType", ANY_SIMPLE_TYPE) };
    }
    const memberTypes = Object.freeze([
      ...wordsOf(part.get("memberTypes")).map((written) => this.#named(written, part)),
      ...part.children.map((child) => this.of(child)),
    ]);
    const isListed = memberTypes.length > 0 && memberTypes.every(({ enumeration }) => enumeration);
    const values = isListed
      ? new Set([...new Set(memberTypes)].flatMap((type) => type.enumeration ?? []))
      : undefined;
    return { ...plain, derivation: "union", memberTypes, enumeration: values && Object.freeze([...values]) };
  }

  #complex(node: SchemaNode): Fields {
    const wrapper = node.child("simpleContent", "complexContent");
    const part = wrapper?.child("extension", "restriction");
    const derivation = part?.tag === "extension" ? "extension" : "restriction";
    const isSimple = wrapper?.tag === "simpleContent";
    const base = part ? this.#required(part, "base", isSimple ? ANY_SIMPLE_TYPE : ANY_TYPE) : ANY_TYPE;
    const fields: Fields = { kind: "complex", base, derivation, abstract: node.flag("abstract") ?? false };
    const hasElements = holdsElements(node);
    const inherits = derivation === "extension" && base.content !== "empty";
    if (!hasElements && (isSimple || (inherits && base.content === "text"))) {
      const inner = part?.child("simpleType");
      return { ...fields, ...valuesOf(inner ? this.of(inner) : base, part) };
    }
    const mixed = wrapper?.flag("mixed") ?? node.flag("mixed");
    if (mixed || (inherits && base.content === "mixed")) return { ...fields, content: "mixed" };
    return { ...fields, content: hasElements || inherits ? "elements" : "empty" };
  }
}

function holdsElements(type: SchemaNode): boolean {
  const nodes = [type];
  for (const { tag, children } of nodes) {
    if (tag === "element" || tag === "any" || tag === "group") return true;
    for (const child of children) if (child.get("maxOccurs") !== "0") nodes.push(child);
  }
  return false;
}

/** The values of `base`, as the facets in `restriction` narrow them. */
function valuesOf(base: SchemaType, restriction: SchemaNode | undefined): Fields {
  const facets: { -readonly [Key in keyof Facets]: Facets[Key] } = { ...base.facets };
  for (const name of COUNT_FACETS) {
    const value = restriction?.child(name)?.count("value");
    if (value !== undefined) facets[name] = value;
  }
  for (const name of TEXT_FACETS) {
    const value = restriction?.child(name)?.get("value");
    if (value !== undefined) facets[name] = value;
  }
  const all = (name: string): string[] =>
    restriction?.children.flatMap((facet) => (facet.tag === name ? (facet.literal("value") ?? []) : [])) ??
    [];
  // The patterns of one restriction are alternatives, and those of its base hold as well.
  const [patterns, values] = [all("pattern"), all("enumeration")];
  if (patterns.length > 0) facets.pattern = Object.freeze([...(facets.pattern ?? []), patterns.join("|")]);
  const { builtIn, itemType, memberTypes } = base;
  const enumeration = values.length > 0 ? Object.freeze([...new Set(values)]) : base.enumeration;
  return { builtIn, itemType, memberTypes, enumeration, facets: Object.freeze(facets) };
}
