import { UsageError } from "../errors.js";
import { BUILT_IN_TYPES } from "./built-ins.js";
import type { SchemaElement, SchemaType } from "./components.js";
import type { Model } from "./model.js";
import { XSD } from "./namespaces.js";
import { firstStep, type Placed, type Steps } from "./steps.js";
import { splitName } from "./xml-tree.js";

/** A name in a question. Without a namespace it matches in any. */
interface Query {
  readonly name: string;
  readonly namespace: string | undefined;
}

function matches(query: Query, { name, namespace }: SchemaElement | SchemaType): boolean {
  return name === query.name && (query.namespace ?? namespace) === namespace;
}

/** Finds elements and types by `name`, `prefix:name` or `{namespace}name`, and elements by a path of those. */
export class Lookup {
  constructor(
    private readonly schemaName: string,
    private readonly model: Model,
    private readonly steps: Steps,
  ) {}

  type(written: string, namespace?: string): SchemaType | undefined {
    const query = this.#query(written, namespace);
    const found = this.#nearest(this.model.types.filter((type) => matches(query, type)));
    if (found.length > 1) throw this.#ambiguous("type", written, found);
    return found[0] ?? ((query.namespace ?? XSD) === XSD ? BUILT_IN_TYPES.get(query.name) : undefined);
  }

  /** The steps of a path, or `undefined` if the schema has no such element. `namespace` is that of the last. */
  route(path: string, namespace?: string): Placed[] | undefined {
    const names = typeof path === "string" ? (path.match(/(?:\{[^}]*\}|[^/])+/g) ?? [path]) : [path];
    const route: Placed[] = [];
    for (const [index, written] of names.entries()) {
      const query = this.#query(written, index === names.length - 1 ? namespace : undefined);
      const found = index === 0 ? this.#anywhere(query) : this.#below(route[index - 1].element, query);
      const elements = found.flatMap(({ element }) => element ?? []);
      const [first] = elements;
      if (first === undefined) return undefined;
      if (
        elements.some((each) => each.schemaType !== first.schemaType || each.namespace !== first.namespace)
      ) {
        throw this.#ambiguous("element", written, elements);
      }
      route.push(found[0]);
    }
    return route;
  }

  /** A global element goes before local ones. */
  #anywhere(query: Query): Placed[] {
    const named = this.model.elements.filter((element) => matches(query, element));
    const globals = named.filter(({ global }) => global);
    return (globals.length > 0 ? this.#nearest(globals) : named).map(firstStep);
  }

  #below(parent: SchemaElement | undefined, query: Query): Placed[] {
    const among = (derived: boolean): Placed[] =>
      this.steps
        .below(parent, "element", derived)
        .filter(({ element }) => element && matches(query, element));
    const declared = among(false);
    return declared.length > 0 ? declared : among(true);
  }

  /** Of global namesakes, the one in the schema's own namespace is meant. */
  #nearest<T extends { readonly namespace: string }>(found: T[]): T[] {
    const own = found.filter(({ namespace }) => namespace === this.model.namespace);
    return own.length > 0 ? own : found;
  }

  #query(written: string, namespace: string | undefined): Query {
    if (typeof written !== "string" || (namespace !== undefined && typeof namespace !== "string")) {
      throw new UsageError("invalid-argument", "a name and a namespace must be strings");
    }
    const braced = /^\{([^}]*)\}(.*)$/s.exec(written);
    if (braced) return { name: braced[2], namespace: braced[1] };
    const [prefix, name] = splitName(written);
    const bound = [...this.model.prefixes].find((binding) => binding[1] === prefix);
    return bound ? { name, namespace: bound[0] } : { name: written, namespace };
  }

  #ambiguous(kind: string, written: string, found: readonly (SchemaElement | SchemaType)[]): UsageError {
    const names = new Set(
      found.map(({ name = "", namespace }) =>
        namespace === "" ? `{}${name}` : this.model.qualify(name, namespace),
      ),
    );
    const advice =
      names.size > 1 ? `write ${[...names].join(" or ")}` : `give a path, such as ${this.#example(found)}`;
    return new UsageError(
      "ambiguous-name",
      `${this.schemaName} has more than one ${kind} "${written}"; ${advice}`,
    );
  }

  #example(found: readonly (SchemaElement | SchemaType)[]): string {
    const parent = this.model.elements.find(({ schemaType }) =>
      this.model
        .childrenOf(schemaType)
        .some((child) => child.kind === "element" && found.includes(child.element)),
    );
    return `${parent?.name ?? "parent"}/${found[0].name}`;
  }
}
