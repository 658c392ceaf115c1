import { ANY_SIMPLE_TYPE, ANY_TYPE, bareAttribute, makeType } from "./built-ins.js";
import { type Attribute, keyOf, type Name, type SchemaElement } from "./components.js";
import type { Definitions } from "./definitions.js";
import { type SchemaNode, wordsOf } from "./node.js";
import type { Types } from "./types.js";

/** Makes elements and attributes. */
export class Declarations {
  readonly elements = new Map<SchemaNode, SchemaElement>();
  /** The elements that are referred to but not declared, of which only the names are known. */
  readonly unresolved = new Map<string, SchemaElement>();

  constructor(
    private readonly definitions: Definitions,
    private readonly types: Types,
  ) {}

  /** The element that an `element` declares or refers to. */
  element(node: SchemaNode): SchemaElement {
    const ref = node.isGlobal ? undefined : node.get("ref");
    if (ref) return this.#elementNamed(ref, node);
    return (
      this.definitions.once(this.elements, node, () => this.#declare(node)) ?? this.#unknown(nameOf(node))
    );
  }

  /** The attribute that an `attribute` declares or refers to. */
  attribute(node: SchemaNode): Attribute {
    const ref = node.isGlobal ? undefined : node.get("ref");
    const own = valuesIn(node);
    const required = node.keyword("use", ["optional", "required", "prohibited"]) === "required";
    if (!ref) {
      return {
        ...nameOf(node),
        ...own,
        required,
        schemaType: this.types.givenBy(node, "type") ?? ANY_SIMPLE_TYPE,
      };
    }
    const found = this.definitions.find("attribute", ref, node);
    const declared = found.node ? this.attribute(found.node) : bareAttribute(found.name, found.namespace);
    const { defaultValue, fixedValue } = (own.defaultValue ?? own.fixedValue) === undefined ? declared : own;
    const documentation = own.documentation ?? declared.documentation;
    return { ...declared, required, defaultValue, fixedValue, documentation };
  }

  #declare(node: SchemaNode): SchemaElement {
    const [written, ...others] = node.isGlobal ? wordsOf(node.get("substitutionGroup")) : [];
    if (others.length > 0) {
      node.warn(
        "unsupported-feature",
        "several substitution groups need XSD 1.1; all but the first are passed over",
      );
    }
    const head = written === undefined ? undefined : this.#elementNamed(written, node);
    return Object.freeze({
      ...nameOf(node),
      schemaType: this.types.givenBy(node, "type") ?? head?.schemaType ?? ANY_TYPE,
      global: node.isGlobal,
      abstract: node.flag("abstract") ?? false,
      nillable: node.flag("nillable") ?? false,
      substitutionGroup: head,
      ...valuesIn(node),
    });
  }

  #elementNamed(written: string, from: SchemaNode): SchemaElement {
    const found = this.definitions.find("element", written, from);
    return found.node ? this.element(found.node) : this.#unknown(found);
  }

  #unknown({ name, namespace }: Name): SchemaElement {
    const key = keyOf({ name, namespace });
    const element =
      this.unresolved.get(key) ??
      Object.freeze({
        name,
        namespace,
        schemaType: makeType({ namespace, kind: "unresolved", content: "mixed" }),
        global: true,
        abstract: false,
        nillable: false,
        substitutionGroup: undefined,
        defaultValue: undefined,
        fixedValue: undefined,
        documentation: undefined,
      });
    this.unresolved.set(key, element);
    return element;
  }
}

const FORMS = ["qualified", "unqualified"];

function nameOf(node: SchemaNode): Name {
  const form = node.keyword("form", FORMS) ?? node.root.keyword(`${node.tag}FormDefault`, FORMS);
  return {
    name: node.get("name") ?? "",
    namespace: node.isGlobal || form === "qualified" ? node.file.namespace : "",
  };
}

function valuesIn(node: SchemaNode): Pick<SchemaElement, "defaultValue" | "fixedValue" | "documentation"> {
  return {
    defaultValue: node.literal("default"),
    fixedValue: node.literal("fixed"),
    documentation: node.documentation,
  };
}
