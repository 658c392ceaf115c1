import type { Attribute, SchemaElement, SchemaType } from "../../schema/components.js";
import type { Model } from "../../schema/model.js";
import { type Inventory, keyOfAttribute } from "./schema-definition.js";
import { literalsOf, traitsOfValue } from "./schema-values.js";
import { documented, Identifiers, keyOf } from "./typescript.js";

const ANY_VALUE = "build.AttributeValue | boolean";

/** One name can have dozens of anonymous types, too many to tell apart by underscores. */
export class NumberedIdentifiers extends Identifiers {
  protected override suffix(uses: number): string {
    return uses === 0 ? "" : `_${uses + 1}`;
  }
}

function isUnresolved(type: SchemaType | undefined): boolean {
  return type !== undefined && (type.kind === "unresolved" || isUnresolved(type.base));
}

/** A schema's types in TypeScript: their names, attributes and values, and the arguments that their elements take. */
export class TypeNames {
  /** The declarations of the listed values that have been asked for. */
  readonly values = new Map<SchemaType, string>();
  readonly #identifiers = new NumberedIdentifiers();
  readonly #stems = new Map<SchemaType, string>();

  constructor(
    private readonly model: Model,
    { types }: Inventory,
  ) {
    for (const [type, { name }] of types) this.stemOf(type, name);
  }

  /** What the names of a type's types begin with. An anonymous one is called after its element. */
  stemOf(type: SchemaType, owner = ""): string {
    const stem = this.#stems.get(type) ?? this.#identifiers.take(type.name ?? owner);
    this.#stems.set(type, stem);
    return stem;
  }

  /** The members of the interface of its attributes. */
  membersOf(type: SchemaType): string[] {
    const { attributes, anyAttribute } = this.model.structureOf(type);
    const members = [...attributes.values()].map((attribute) => this.#memberOf(attribute, type));
    const takesBare = isUnresolved(type) || anyAttribute?.namespaces.includes("") === !anyAttribute?.except;
    if (!takesBare && anyAttribute === undefined) return members;
    const key = takesBare ? "string" : `\`\${string}:\${string}\``;
    return [...members, `[name: ${key}]: build.Optional<${ANY_VALUE} | Iterable<${ANY_VALUE}>>;`];
  }

  /** The lists of parameters, one of which the arguments of an element must match. */
  formsOf(element: SchemaElement): string[] {
    const { model } = this;
    const declared = element.schemaType;
    const derived = model.derivedTypesOf(element).flatMap((type) => {
      const name = JSON.stringify(model.qualify(type.name ?? "", type.namespace));
      return this.#formsOf(element, type, name);
    });
    // An abstract type must be given one that is derived from it, which may be in a schema that we don't have.
    if (declared.abstract) return derived.length > 0 ? derived : this.#formsOf(element, declared, "string");
    return [...this.#formsOf(element, declared, undefined), ...derived];
  }

  /** Elements of one name need no variants of their own if this is the same for them. */
  shapeOf(element: SchemaElement): string {
    const { schemaType: type, nillable, fixedValue } = element;
    const isPlain =
      type.content === "text" && this.model.derivedTypesOf(element).length === 0 && !type.abstract;
    const shape = isPlain ? [this.membersOf(type), this.#valueOf(type, fixedValue)] : this.formsOf(element);
    return JSON.stringify([element.namespace, nillable, shape]);
  }

  #formsOf({ nillable, fixedValue }: SchemaElement, type: SchemaType, xsiType: string | undefined): string[] {
    const stem = this.stemOf(type);
    const extras = [
      ...(xsiType ? [`"xsi:type": ${xsiType}`] : []),
      ...(nillable ? ['"xsi:nil"?: boolean'] : []),
    ];
    const own = type.kind === "simple" ? "Common" : `${stem}Attributes`;
    const attributes = extras.length === 0 ? own : `${own} & { ${extras.join("; ")} }`;
    const isRequired =
      xsiType || [...this.model.structureOf(type).attributes.values()].some(({ required }) => required);
    if (type.content === "empty") return [`attributes${isRequired ? "" : "?"}: ${attributes}`];

    const value = type.content === "text" ? this.#valueOf(type, fixedValue) : undefined;
    if (value !== undefined) {
      const last = `value?: build.Optional<${value} | build.Raw>`;
      return [...(isRequired ? [] : [last]), `attributes: ${attributes}, ${last}`];
    }
    const names = type.content === "text" ? "never" : `${stem}Children`;
    const child = `build.${type.content === "elements" ? "ElementChild" : "Child"}<${names}>`;
    return [
      `${isRequired ? `attributes: ${attributes}` : `first?: ${attributes} | ${child}`}, ...children: ${child}[]`,
    ];
  }

  #memberOf(attribute: Attribute, owner: SchemaType): string {
    const key = keyOf(keyOfAttribute(attribute, owner, this.model));
    const value = this.#valueOf(attribute.schemaType, attribute.fixedValue) ?? "build.AttributeValue";
    const member = attribute.required ? `${key}: ${value};` : `${key}?: build.Optional<${value}>;`;
    return documented(member, attribute.documentation);
  }

  /** The type of a value, or `undefined` for plain text. */
  #valueOf(type: SchemaType, fixedValue: string | undefined): string | undefined {
    if (fixedValue !== undefined) return literalsOf([fixedValue], type);
    const { enumeration, itemType } = type;
    if (enumeration !== undefined) {
      let source = type;
      while (source.base?.enumeration === enumeration) source = source.base;
      if (source.name === undefined) return literalsOf(enumeration, type);
      const name = `${this.stemOf(source)}Value`;
      if (!this.values.has(source))
        this.values.set(source, `export type ${name} = ${literalsOf(enumeration, source)};`);
      return name;
    }
    const item = itemType && (this.#valueOf(itemType, undefined) ?? "build.AttributeValue");
    if (item !== undefined) return `build.AttributeValue | readonly (${item})[]`;
    return traitsOfValue(type).includes("boolean") ? ANY_VALUE : undefined;
  }
}
