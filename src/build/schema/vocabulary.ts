import { UsageError } from "../../errors.js";
import type { ElementDefinition, SchemaDefinition, TypeDefinition } from "./definition.js";

/** A schema's elements at run time. One name may mean several, and its parent tells which. */
export class Vocabulary {
  /** By prefix. `""` has the default namespace. */
  readonly namespaces: ReadonlyMap<string, string>;
  readonly elements = new Map<string, ElementDefinition[]>();
  /** The prefix that is left out. There is none if any element is in no namespace, as that needs the bare names. */
  readonly #omitted: string;
  readonly #named: ReadonlyMap<string | undefined, TypeDefinition>;
  readonly #children = new Map<TypeDefinition, ReadonlySet<ElementDefinition>>();

  constructor(private readonly definition: SchemaDefinition) {
    const { namespaces, target, elements, types } = definition;
    this.#omitted = elements.some(({ prefix }) => prefix === "") ? "" : target;
    const bound = new Map(namespaces);
    this.namespaces = bound.set("", bound.get(this.#omitted) ?? "");
    this.#named = new Map(types.map((type) => [type.name, type]));
    for (const element of elements) {
      const namesakes = this.elements.get(element.name) ?? [];
      namesakes.push(element);
      this.elements.set(element.name, namesakes);
    }
  }

  writtenPrefixOf({ prefix }: ElementDefinition): string {
    return prefix === this.#omitted ? "" : prefix;
  }

  /** The types that an element can have: the one that its `xsi:type` names, or else the declared ones. */
  typesOf(elements: readonly ElementDefinition[], given: string | undefined): TypeDefinition[] {
    const named = given && (this.#named.get(given) ?? this.#named.get(`${this.#omitted}:${given}`));
    return named ? [named] : [...new Set(elements.map(({ type }) => this.definition.types[type]))];
  }

  /** Those of the namesakes that can be meant inside an element of one of these types. All are in one namespace. */
  place(
    namesakes: readonly ElementDefinition[],
    parents: readonly TypeDefinition[],
  ): readonly ElementDefinition[] {
    if (namesakes.length === 1) return namesakes;
    const tests: ((element: ElementDefinition) => boolean | undefined)[] = [
      (element) => parents.some((parent) => this.#childrenOf(parent).has(element)),
      ({ global, prefix }) => global && parents.some(({ any }) => any?.includes(prefix)),
      ({ global, prefix }) => global && prefix === this.definition.target,
      ({ global }) => global,
    ];
    const test = tests.find((each) => namesakes.some(each));
    const found = test ? namesakes.filter(test) : namesakes;
    const [{ name, prefix }] = found;
    if (found.every((element) => element.prefix === prefix)) return found;
    const keys = new Set(found.map((element) => `tags["${element.prefix}:${name}"]`));
    throw new UsageError(
      "ambiguous-name",
      `<${name}> could be in several namespaces here; use ${[...keys].join(" or ")}`,
    );
  }

  #childrenOf(type: TypeDefinition): ReadonlySet<ElementDefinition> {
    const children =
      this.#children.get(type) ?? new Set(type.children?.map((index) => this.definition.elements[index]));
    this.#children.set(type, children);
    return children;
  }
}
