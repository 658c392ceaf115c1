import { type Bounds, boundsOfGroup } from "../dtd/paths.js";
import { isBuiltIn } from "./built-ins.js";
import {
  keyOf,
  type Leaf,
  type Particle,
  type SchemaElement,
  type SchemaType,
  type Structure,
  type Wildcard,
} from "./components.js";
import { Declarations } from "./declarations.js";
import { Definitions } from "./definitions.js";
import type { Files } from "./files.js";
import type { SchemaLimits } from "./limits.js";
import { choosePrefixes } from "./namespaces.js";
import { type SchemaNode, wordsOf } from "./node.js";
import { Structures } from "./structures.js";
import { Types } from "./types.js";
import { allows, combine } from "./wildcards.js";

const EMPTY: Structure = { particle: undefined, attributes: new Map(), anyAttribute: undefined };
const ONCE: Bounds = { min: 1, max: 1 };

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [value]);
  else list.push(value);
}

/** All that a schema's files define, and what can stand where. The type generator reads it too. */
export class Model {
  /** The target namespace of the first file. */
  readonly namespace: string;
  /** The global ones first. */
  readonly elements: readonly SchemaElement[];
  /** The elements that are referred to but not declared. */
  readonly unresolvedElements: readonly SchemaElement[];
  /** Those that have names. */
  readonly types: readonly SchemaType[];
  /** The global elements of the given files, or else of the nearest imports that have any. */
  readonly ownElements: readonly SchemaElement[];
  /** By namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
  readonly #structures: ReadonlyMap<SchemaType | undefined, Structure>;
  /** What each element and type says in `block`. */
  readonly #blocks = new Map<SchemaElement | SchemaType, readonly string[]>();
  readonly #members = new Map<SchemaElement | undefined, SchemaElement[]>();
  readonly #descendants = new Map<SchemaType, SchemaType[]>();
  readonly #children = new Map<SchemaType, readonly Leaf[]>();

  constructor(files: Files, limits: SchemaLimits) {
    const definitions = new Definitions(files.roots, limits);
    const types = new Types(definitions);
    const declarations = new Declarations(definitions, types);
    const structures = new Structures(definitions, declarations);
    const globals = new Map<SchemaNode, SchemaElement>();
    const named: SchemaType[] = [];
    for (const node of definitions.all) {
      if (node.tag === "element") globals.set(node, declarations.element(node));
      else if (node.tag === "attribute") declarations.attribute(node);
      else if (node.tag.endsWith("Type")) named.push(types.of(node));
      else structures.partsOf(node);
    }
    // This also takes in the anonymous types that are met on the way.
    for (const [node, type] of types.made) if (type.kind === "complex") structures.make(type, node);

    for (const [node, made] of [...declarations.elements, ...types.made]) {
      const block = node.get("block") ?? node.root.get("blockDefault");
      if (block) this.#blocks.set(made, wordsOf(block.replace("#all", "extension restriction substitution")));
    }
    for (const element of globals.values()) append(this.#members, element.substitutionGroup, element);
    for (const type of named) {
      for (let { base } = type; base && !isBuiltIn(base); base = base.base)
        append(this.#descendants, base, type);
    }
    const locals = [...declarations.elements.values()].filter(({ global }) => !global);
    this.namespace = files.roots[0].file.namespace;
    this.elements = Object.freeze([...globals.values(), ...locals]);
    this.unresolvedElements = [...declarations.unresolved.values()];
    this.types = Object.freeze(named);
    this.ownElements =
      [...files.circles()]
        .map((circle) =>
          circle.flatMap(({ children }) => children.flatMap((node) => globals.get(node) ?? [])),
        )
        .find((elements) => elements.length > 0) ?? [];
    this.#structures = structures.made;
    const attributes = [...structures.made.values()].flatMap((each) => [...each.attributes.values()]);
    this.prefixes = choosePrefixes(
      [...files.roots.map(({ file }) => file), ...this.unresolvedElements, ...attributes].map(
        (each) => each.namespace,
      ),
      files.roots.flatMap(({ file }) => file.tree.bindings),
    );
  }

  /** A name with its prefix, if it is in a namespace. */
  qualify(name: string, namespace: string): string {
    const prefix = this.prefixes.get(namespace);
    return prefix === undefined ? name : `${prefix}:${name}`;
  }

  structureOf(type: SchemaType): Structure {
    return this.#structures.get(type) ?? EMPTY;
  }

  /** Each element that can be a child, once, with its bounds in the whole content. All wildcards make one child. */
  childrenOf(type: SchemaType): readonly Leaf[] {
    const known = this.#children.get(type);
    if (known !== undefined) return known;
    const { particle } = this.structureOf(type);
    const leaves = new Leaves();
    const bounds = particle ? [...this.#boundsIn(particle, leaves)] : [];
    const children = bounds.map(([{ leaf }, { min, max }]) => ({ ...leaf, min, max }));
    this.#children.set(type, children);
    return children;
  }

  /** The global elements that a wildcard lets in. */
  matching(wildcard: Wildcard): SchemaElement[] {
    return this.elements.filter((each) => each.global && !each.abstract && allows(wildcard, each.namespace));
  }

  /** The types that `xsi:type` can give an element, apart from its own. Built-in types have none. */
  derivedTypesOf(element: SchemaElement): SchemaType[] {
    const derived = this.#descendants.get(element.schemaType) ?? [];
    return derived.filter((type) => !type.abstract && !this.#isBlocked(type, element));
  }

  /** The elements that can stand where `head` is named, which is one of them unless it is abstract. */
  substitutesFor(head: SchemaElement): SchemaElement[] {
    const group = [head];
    if (!this.#blocks.get(head)?.includes("substitution")) {
      for (const element of group) for (const member of this.#members.get(element) ?? []) group.push(member);
    }
    return group.filter((element) => !element.abstract && !this.#isBlocked(element.schemaType, head));
  }

  #isBlocked(type: SchemaType, element: SchemaElement): boolean {
    const blocks = [...(this.#blocks.get(element) ?? []), ...(this.#blocks.get(element.schemaType) ?? [])];
    for (let at: SchemaType | undefined = type; at && at !== element.schemaType; at = at.base) {
      if (at.derivation !== undefined && blocks.includes(at.derivation)) return true;
    }
    return false;
  }

  #boundsIn(particle: Particle, leaves: Leaves): Map<Slot, Bounds> {
    if (particle.kind === "any") return new Map([[leaves.slotFor(particle), particle]]);
    if (particle.kind !== "element") {
      const members = particle.items.map((item) => this.#boundsIn(item, leaves));
      return boundsOfGroup(members, particle.kind === "choice", particle);
    }
    const members = this.substitutesFor(particle.element).map((element) => {
      const documentation = element === particle.element ? particle.documentation : undefined;
      return new Map([[leaves.slotFor({ ...particle, element, documentation }), ONCE]]);
    });
    return boundsOfGroup(members, true, particle);
  }
}

interface Slot {
  leaf: Leaf;
}

/** Joins the leaves of a model that are one child. Only a faulty model gives a name two types, which stay apart. */
class Leaves {
  readonly #elements = new Map<SchemaType, Map<string, Slot>>();
  #wildcard: Slot | undefined;

  slotFor(leaf: Leaf): Slot {
    if (leaf.kind === "any") {
      this.#wildcard ??= { leaf };
      const first = this.#wildcard.leaf;
      const wildcard = first.kind === "any" && combine(first.wildcard, leaf.wildcard, "either");
      if (wildcard) this.#wildcard.leaf = { ...first, wildcard };
      return this.#wildcard;
    }
    const { element } = leaf;
    const slots = this.#elements.get(element.schemaType) ?? new Map<string, Slot>();
    const slot = slots.get(keyOf(element)) ?? { leaf };
    this.#elements.set(element.schemaType, slots.set(keyOf(element), slot));
    return slot;
  }
}
