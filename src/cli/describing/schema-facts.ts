import type { Particle } from "../../schema/components.js";
import type { Schema, SchemaStep } from "../../schema/index.js";
import type { Facts } from "./facts.js";

export function schemaFacts(schema: Schema): Facts {
  const used = new Set(schema.elements.map(({ namespace }) => namespace));
  return {
    name: schema.name,
    syntax: "xsd",
    namespace: schema.targetNamespace,
    namespaces: Object.entries(schema.namespaces).flatMap(([prefix, uri]) =>
      used.has(uri) ? `${prefix} ${uri}` : [],
    ),
    documentation: schema.documentation,
    roots: schema.roots,
    elements: schema.elements.length,
    types: schema.types.length,
    containers: schema.nonLeafElements,
    leaves: schema.leafElements,
  };
}

export function schemaElementFacts(schema: Schema, name: string, attributes: boolean): Facts {
  const [{ steps }] = schema.paths({ from: name });
  const step = steps[steps.length - 1];
  const { schemaType } = step;
  const { particle } = schema.model.structureOf(schemaType);
  const element = schema.getElement(name);
  return {
    element: step.name,
    namespace: step.namespace,
    type: typeText(step) || undefined,
    base:
      schemaType.base?.name === "anyType" || schemaType.base?.name === step.builtIn
        ? undefined
        : schemaType.base?.name,
    derived: element && schema.model.derivedTypesOf(element).flatMap((type) => type.name ?? []),
    content: schemaType.content,
    abstract: element?.abstract || undefined,
    nillable: step.nillable || undefined,
    default: step.defaultValue,
    fixed: step.fixedValue,
    enumeration: step.enumeration,
    facets: facetTexts(step),
    documentation: step.documentation,
    model: particle && modelText(particle),
    children: schema.childrenOf(schemaType),
    parents: schema.parentsOf(element ?? name),
    attributes: attributes ? schema.attributesOf(schemaType).map(attributeText) : undefined,
  };
}

/** A step's type, and the built-in one that it comes from: `Max35Text (string)`. */
export function typeText({ typeName, builtIn, wildcard, schemaType }: SchemaStep): string {
  if (wildcard) {
    const list = wildcard.namespaces.map((namespace) => namespace || "none").join(", ");
    return wildcard.except ? `any namespace${list && ` but ${list}`}` : `the namespace ${list}`;
  }
  const { kind, abstract, itemType, memberTypes } = schemaType;
  const item = itemType && `list of ${itemType.name ?? itemType.builtIn}`;
  const origin =
    kind === "unresolved" ? kind : abstract ? "abstract" : (item ?? (memberTypes ? "union" : builtIn));
  return typeName && origin && typeName !== builtIn ? `${typeName} (${origin})` : (typeName ?? origin ?? "");
}

export function facetTexts({ facets }: SchemaStep): string[] {
  return Object.entries(facets).flatMap(([name, values]) =>
    [values].flat().map((value) => `${name}=${value}`),
  );
}

function attributeText(step: SchemaStep): string {
  const { name, min, enumeration, defaultValue, fixedValue } = step;
  return [
    name,
    typeText(step),
    enumeration && `(${enumeration.join(" | ")})`,
    min > 0 && "required",
    defaultValue !== undefined && `default ${JSON.stringify(defaultValue)}`,
    fixedValue !== undefined && `fixed ${JSON.stringify(fixedValue)}`,
  ]
    .filter(Boolean)
    .join(" ");
}

const CONNECTORS = { sequence: ", ", choice: " | ", all: " & " };
const MARKS: Readonly<Record<string, string>> = { "1,1": "", "0,1": "?", "0,": "*", "1,": "+" };

/** In a DTD's notation, with `{2,5}` for other bounds and `ANY` for a wildcard. */
function modelText(particle: Particle): string {
  const bounds = `${particle.min},${particle.max === Infinity ? "" : particle.max}`;
  const mark = MARKS[bounds] ?? `{${bounds}}`;
  if (particle.kind === "any") return `ANY${mark}`;
  if (particle.kind === "element") return particle.element.name + mark;
  return `(${particle.items.map(modelText).join(CONNECTORS[particle.kind])})${mark}`;
}
