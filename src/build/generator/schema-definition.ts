import type { Attribute, SchemaElement, SchemaType } from "../../schema/components.js";
import type { Model } from "../../schema/model.js";
import type { AttributeDefinition, SchemaDefinition, TypeDefinition } from "../schema/definition.js";
import { traitsOfValue } from "./schema-values.js";

/** The elements that a document can have, and all their types, each with an element that can have it. */
export interface Inventory {
  readonly elements: readonly SchemaElement[];
  readonly types: ReadonlyMap<SchemaType, SchemaElement>;
}

export function inventoryOf(model: Model): Inventory {
  const elements = [...model.elements, ...model.unresolvedElements].filter(({ abstract }) => !abstract);
  const types = new Map<SchemaType, SchemaElement>();
  for (const element of elements) {
    for (const type of [element.schemaType, ...model.derivedTypesOf(element)]) {
      if (!types.has(type)) types.set(type, element);
    }
  }
  return { elements, types };
}

/** An attribute goes by its local name, unless it is from another namespace than its type or has a namesake. */
export function keyOfAttribute({ name, namespace }: Attribute, owner: SchemaType, model: Model): string {
  const isOwn = namespace === owner.namespace && !model.structureOf(owner).attributes.has(`{}${name}`);
  return isOwn ? name : model.qualify(name, namespace);
}

export function definitionOf(model: Model, { elements, types }: Inventory): SchemaDefinition {
  const prefixOf = ({ namespace }: { namespace: string }): string => model.prefixes.get(namespace) ?? "";
  const elementIndexes = new Map(elements.map((element, index) => [element, index]));
  const typeIndexes = new Map([...types.keys()].map((type, index) => [type, index]));

  const attributeOf = (attribute: Attribute, owner: SchemaType): AttributeDefinition => {
    const key = keyOfAttribute(attribute, owner, model);
    const name = model.qualify(attribute.name, attribute.namespace);
    const value = traitsOfValue(attribute.schemaType).filter((trait) => trait !== "list");
    return { key, ...(name !== key && { name }), ...(value.length > 0 && { value }) };
  };
  const typeOf = (type: SchemaType): TypeDefinition => {
    const leaves = model.childrenOf(type);
    const lists = {
      children: leaves.flatMap((leaf) =>
        leaf.kind === "element" ? (elementIndexes.get(leaf.element) ?? []) : [],
      ),
      any: [
        ...new Set(
          leaves.flatMap((leaf) => (leaf.kind === "any" ? model.matching(leaf.wildcard).map(prefixOf) : [])),
        ),
      ],
      value: traitsOfValue(type),
      attributes: [...model.structureOf(type).attributes.values()]
        .map((attribute) => attributeOf(attribute, type))
        .filter(({ name, value }) => name ?? value),
    };
    return {
      ...(type.name !== undefined && { name: model.qualify(type.name, type.namespace) }),
      ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
    };
  };
  return {
    namespaces: [...model.prefixes].map(([namespace, prefix]) => [prefix, namespace]),
    target: prefixOf(model),
    elements: elements.map((element) => ({
      name: element.name,
      prefix: prefixOf(element),
      type: typeIndexes.get(element.schemaType) ?? 0,
      ...(element.global && { global: true }),
    })),
    types: [...types.keys()].map(typeOf),
  };
}
