import type { Bounds } from "../dtd/paths.js";
import { ANY_STRUCTURE, ANY_TYPE, bareAttribute, XML_ATTRIBUTE_NAMES } from "./built-ins.js";
import {
  type Attribute,
  type Group,
  keyOf,
  type Particle,
  type SchemaType,
  type Structure,
  type Wildcard,
} from "./components.js";
import type { Declarations } from "./declarations.js";
import type { Definitions } from "./definitions.js";
import { checkLimit } from "./limits.js";
import { XML } from "./namespaces.js";
import type { SchemaNode } from "./node.js";
import { combine, wildcardOf } from "./wildcards.js";

/** What stands in a type or group. Any of them may have attributes, as faulty schemas put those in a `sequence`. */
interface Parts {
  readonly particles: Particle[];
  readonly attributes: Map<string, Attribute>;
  readonly prohibited: Set<string>;
  anyAttribute: Wildcard | undefined;
}

const ONCE: Bounds = { min: 1, max: 1 };
const WRAPPERS = ["simpleContent", "complexContent", "extension", "restriction"];

function boundsOf(node: SchemaNode): Bounds {
  const max = node.get("maxOccurs") === "unbounded" ? Infinity : (node.count("maxOccurs") ?? 1);
  const min = node.count("minOccurs") ?? Math.min(max, 1);
  if (min > max) node.warn("invalid-value", `maxOccurs is less than minOccurs, and is taken to be ${min}`);
  return { min, max: Math.max(min, max) };
}

/** Makes the content models and attribute lists of complex types. */
export class Structures {
  readonly made = new Map<SchemaType | undefined, Structure>([[ANY_TYPE, ANY_STRUCTURE]]);
  readonly #parts = new Map<SchemaNode, Parts>();
  #expansion = 0;

  constructor(
    private readonly definitions: Definitions,
    private readonly declarations: Declarations,
  ) {}

  /** The structure of the type's base must have been made. */
  make(type: SchemaType, node: SchemaNode): void {
    const own = this.partsOf(node);
    const base = this.made.get(type.base);
    const extended = type.derivation === "extension" ? base : undefined;
    const attributes = new Map([...(base?.attributes ?? []), ...own.attributes]);
    if (type.derivation === "restriction") for (const key of own.prohibited) attributes.delete(key);
    const particle = this.#sequenceOf([...(extended?.particle ? [extended.particle] : []), ...own.particles]);
    this.#spend(attributes.size + (particle && "size" in particle ? particle.size : 0));
    const anyAttribute = combine(own.anyAttribute, extended?.anyAttribute, "either");
    this.made.set(type, { particle, attributes, anyAttribute });
  }

  partsOf(node: SchemaNode): Parts {
    const parts: Parts = {
      particles: [],
      attributes: new Map(),
      prohibited: new Set(),
      anyAttribute: undefined,
    };
    const read = (): Parts => {
      const children = [...node.children];
      for (const child of children) {
        if (WRAPPERS.includes(child.tag)) for (const inner of child.children) children.push(inner);
        else this.#add(child, parts);
      }
      return parts;
    };
    return this.definitions.once(this.#parts, node, read) ?? parts;
  }

  #add(node: SchemaNode, parts: Parts): void {
    const { tag, documentation } = node;
    if (tag === "attribute") {
      const attribute = this.declarations.attribute(node);
      if (node.get("use") === "prohibited") parts.prohibited.add(keyOf(attribute));
      else parts.attributes.set(keyOf(attribute), attribute);
    } else if (tag === "anyAttribute")
      parts.anyAttribute = combine(wildcardOf(node), parts.anyAttribute, "both");
    else if (tag === "attributeGroup") this.#addGroup(node, "attributeGroup", parts);
    else if (["element", "any", "group", "sequence", "choice", "all"].includes(tag)) {
      const bounds = boundsOf(node);
      if (bounds.max === 0) return;
      let particle: Particle;
      if (tag === "element")
        particle = { kind: tag, element: this.declarations.element(node), documentation, ...bounds };
      else if (tag === "any") particle = { kind: tag, wildcard: wildcardOf(node), documentation, ...bounds };
      else {
        const kind = tag === "choice" || tag === "all" ? tag : "sequence";
        particle = this.#group(kind, this.#addGroup(node, "group", parts), bounds);
      }
      parts.particles.push(particle);
    }
  }

  /** Takes over the attributes of a group, or of the one that it refers to, and gives its particles. */
  #addGroup(node: SchemaNode, kind: "group" | "attributeGroup", parts: Parts): Particle[] {
    const ref = node.tag === kind && node.get("ref");
    const found = ref ? this.definitions.find(kind, ref, node) : { node, namespace: "" };
    if (found.node === undefined) {
      for (const name of kind === "attributeGroup" && found.namespace === XML ? XML_ATTRIBUTE_NAMES : []) {
        parts.attributes.set(keyOf({ name, namespace: XML }), bareAttribute(name, XML));
      }
      return [];
    }
    const inner = this.partsOf(found.node);
    this.#spend(inner.attributes.size);
    for (const [key, attribute] of inner.attributes) parts.attributes.set(key, attribute);
    parts.anyAttribute = combine(parts.anyAttribute, inner.anyAttribute, "both");
    return inner.particles;
  }

  #sequenceOf(items: readonly Particle[]): Particle | undefined {
    return items.length > 1 ? this.#group("sequence", items, ONCE) : items[0];
  }

  #group(kind: Group["kind"], items: readonly Particle[], bounds: Bounds): Group {
    const [only] = items;
    if (items.length === 1 && "items" in only && only.min === 1 && only.max === 1)
      return { ...only, ...bounds };
    let size = 1;
    let depth = 1;
    for (const item of items) {
      size += "size" in item ? item.size : 1;
      if ("depth" in item) depth = Math.max(depth, item.depth + 1);
    }
    checkLimit(this.definitions.limits, "modelSize", size);
    checkLimit(this.definitions.limits, "groupDepth", depth);
    return { kind, items, size, depth, ...bounds };
  }

  #spend(amount: number): void {
    this.#expansion += amount;
    checkLimit(this.definitions.limits, "expansion", this.#expansion);
  }
}
