import type { Bounds, PathStep } from "../dtd/paths.js";
import { ANY_SIMPLE_TYPE, ANY_TYPE } from "./built-ins.js";
import {
  type Attribute,
  type Facets,
  keyOf,
  type SchemaElement,
  type SchemaType,
  type Wildcard,
} from "./components.js";
import type { Model } from "./model.js";

/** An element or attribute in its place. A wildcard has `*` for its name, and for its namespace. */
export interface SchemaStep extends PathStep {
  /** `""` for none. */
  readonly namespace: string;
  /** `undefined` if the type is anonymous. */
  readonly typeName: string | undefined;
  /** If it holds only text, the nearest of XML Schema's own types, such as `decimal`. */
  readonly builtIn: string | undefined;
  readonly enumeration: readonly string[] | undefined;
  readonly facets: Facets;
  readonly nillable: boolean;
  readonly defaultValue: string | undefined;
  readonly fixedValue: string | undefined;
  /** That of the reference, or else of the declaration, or else of the type. */
  readonly documentation: string | undefined;
  readonly schemaType: SchemaType;
  readonly wildcard: Wildcard | undefined;
  /** The types, one of which the parent's `xsi:type` must name, if its declared type lacks this step. */
  readonly onlyIn: readonly string[] | undefined;
}

/** @internal A step, with the declaration that tells what lies below it. */
export interface Placed {
  readonly step: SchemaStep;
  readonly element: SchemaElement | undefined;
}

type Declared = Omit<Attribute, "required"> & { readonly nillable?: boolean; readonly wildcard?: Wildcard };

function stepOf(type: PathStep["type"], declared: Declared, { min, max }: Bounds, note?: string): SchemaStep {
  const { name, namespace, schemaType, nillable = false, defaultValue, fixedValue, wildcard } = declared;
  const { name: typeName, builtIn, enumeration, facets } = schemaType;
  const documentation = note ?? declared.documentation ?? schemaType.documentation;
  const details = {
    typeName,
    builtIn,
    enumeration,
    facets,
    nillable,
    defaultValue,
    fixedValue,
    documentation,
  };
  return Object.freeze({
    type,
    name,
    namespace,
    min,
    max,
    ...details,
    schemaType,
    wildcard,
    onlyIn: undefined,
  });
}

function anyName(wildcard: Wildcard, schemaType: SchemaType): Declared {
  const none = { defaultValue: undefined, fixedValue: undefined, documentation: undefined };
  return { name: "*", namespace: "*", schemaType, wildcard, ...none };
}

/** @internal An element as the start of a path. */
export function firstStep(element: SchemaElement): Placed {
  return { element, step: stepOf("element", element, { min: 1, max: 1 }) };
}

/** @internal The steps that can follow an element. */
export class Steps {
  readonly #known = { element: new Map<SchemaType, Placed[]>(), attribute: new Map<SchemaType, Placed[]>() };

  constructor(private readonly model: Model) {}

  ofType(type: SchemaType, kind: PathStep["type"]): readonly Placed[] {
    const steps =
      this.#known[kind].get(type) ?? (kind === "element" ? this.#children(type) : this.#attributes(type));
    this.#known[kind].set(type, steps);
    return steps;
  }

  /** With `derived`, also those of the types that `xsi:type` can give the element. The bounds then cover them all. */
  below(element: SchemaElement | undefined, kind: PathStep["type"], derived: boolean): readonly Placed[] {
    if (element === undefined) return [];
    const declared = element.schemaType;
    const others = derived ? this.model.derivedTypesOf(element) : [];
    if (others.length === 0) return this.ofType(declared, kind);

    const found = new Map<string, { first: Placed; min: number; max: number; types: SchemaType[] }[]>();
    for (const type of [declared, ...others]) {
      for (const placed of this.ofType(type, kind)) {
        const { step } = placed;
        const namesakes = found.get(keyOf(step)) ?? [];
        const same = namesakes.find(({ first }) => first.step.schemaType === step.schemaType);
        const entry = same ?? { first: placed, min: step.min, max: step.max, types: [] };
        if (same === undefined) found.set(keyOf(step), [...namesakes, entry]);
        entry.min = Math.min(entry.min, step.min);
        entry.max = Math.max(entry.max, step.max);
        entry.types.push(type);
      }
    }
    return [...found.values()].flat().map(({ first, min, max, types }) => {
      const onlyIn =
        types[0] === declared ? undefined : Object.freeze(types.flatMap(({ name }) => name ?? []));
      const step = Object.freeze({ ...first.step, min: types.length > others.length ? min : 0, max, onlyIn });
      return { ...first, step };
    });
  }

  #children(type: SchemaType): Placed[] {
    return this.model.childrenOf(type).map((child) => {
      const element = child.kind === "element" ? child.element : undefined;
      const declared = child.kind === "element" ? child.element : anyName(child.wildcard, ANY_TYPE);
      return { element, step: stepOf("element", declared, child, child.documentation) };
    });
  }

  #attributes(type: SchemaType): Placed[] {
    const { attributes, anyAttribute } = this.model.structureOf(type);
    const steps = [...attributes.values()].map((each) =>
      stepOf("attribute", each, { min: each.required ? 1 : 0, max: 1 }),
    );
    if (anyAttribute)
      steps.push(stepOf("attribute", anyName(anyAttribute, ANY_SIMPLE_TYPE), { min: 0, max: Infinity }));
    return steps.map((step) => ({ step, element: undefined }));
  }
}
