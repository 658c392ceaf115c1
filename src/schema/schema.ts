import { checkPathOptions } from "../dtd/paths.js";
import type { ResolvedEntity, Resolver } from "../dtd/resolver.js";
import { UsageError } from "../errors.js";
import type { SchemaElement, SchemaType } from "./components.js";
import { Files, type SchemaText } from "./files.js";
import { Findings, type SchemaWarning, type UnresolvedReference } from "./findings.js";
import { resolveSchemaLimits, type SchemaLimits } from "./limits.js";
import { Lookup } from "./lookup.js";
import { Model } from "./model.js";
import { listPaths, type SchemaPath, type SchemaPathOptions } from "./paths.js";
import { rootsOf } from "./roots.js";
import { firstStep, type Placed, type SchemaStep, Steps } from "./steps.js";

export interface SchemaOptions {
  /** The schema's `name`, which warnings and errors show. */
  readonly name?: string | undefined;
  /**
   * Supplies the files that are included and imported. It gets an import's namespace, the `schemaLocation`, and the
   * `location` of the file that asks. Without it none is read.
   */
  readonly resolve?: Resolver | undefined;
  readonly limits?: Partial<SchemaLimits> | undefined;
}

/** An XML Schema, with all that it includes and imports. It never changes. */
export class Schema {
  readonly name: string;
  /** That of the first file, or `""`. */
  readonly targetNamespace: string;
  /** A prefix for each namespace: the one that the schema's files use, where they agree. */
  readonly namespaces: Readonly<Record<string, string>>;
  /** Every declaration, the global ones first. */
  readonly elements: readonly SchemaElement[];
  /** The types that have names, apart from the built-in ones. */
  readonly types: readonly SchemaType[];
  readonly documentation: string | undefined;
  readonly warnings: readonly SchemaWarning[];
  readonly unresolved: readonly UnresolvedReference[];
  readonly #model: Model;
  readonly #steps: Steps;
  readonly #lookup: Lookup;
  #roots: readonly SchemaElement[] | undefined;

  private constructor(name: string, texts: readonly SchemaText[], options: SchemaOptions) {
    const limits = resolveSchemaLimits(options.limits);
    const findings = new Findings();
    const files = new Files(texts, options.resolve, limits, findings);
    const model = new Model(files, limits);
    this.name = name;
    this.targetNamespace = model.namespace;
    this.namespaces = Object.freeze(
      Object.fromEntries([...model.prefixes].map(([uri, prefix]) => [prefix, uri])),
    );
    this.elements = model.elements;
    this.types = model.types;
    this.documentation = files.roots[0].documentation;
    [this.warnings, this.unresolved] = findings.sorted(files.roots.map(({ file }) => file.tree.source));
    this.#model = model;
    this.#steps = new Steps(model);
    this.#lookup = new Lookup(name, model, this.#steps);
    Object.freeze(this);
  }

  /** Loads the text of a schema, or several as one. A text that has a `location` gives it to `resolve` as the base. */
  static parse(
    text: string | ResolvedEntity | readonly (string | ResolvedEntity)[],
    options: SchemaOptions = {},
  ): Schema {
    const { name = "schema", resolve } = options ?? { name: null };
    if (typeof options !== "object" || typeof name !== "string") {
      throw new UsageError("invalid-option", "the options must be an object, and name a string");
    }
    if (resolve !== undefined && typeof resolve !== "function") {
      throw new UsageError("invalid-option", "resolve must be a function");
    }
    const texts = [text].flat().map((each, index, all) => {
      const { text, location } = typeof each === "string" ? { text: each, location: undefined } : { ...each };
      return { text, location, source: location ?? (all.length > 1 ? `${name}[${index}]` : name) };
    });
    if (texts.length === 0 || texts.some(({ text }) => typeof text !== "string")) {
      throw new UsageError("invalid-argument", "Schema.parse takes the text of a schema, or a list of texts");
    }
    return new Schema(name, texts, options);
  }

  /** @internal */
  get model(): Model {
    return this.#model;
  }

  /** The global elements that no other can hold. A document may also begin with any other global element. */
  get roots(): string[] {
    return namesOf(this.#rootElements);
  }

  /** The first of the roots. */
  get root(): string | undefined {
    return this.#rootElements[0]?.name;
  }

  /** The names of the elements that hold only text, or nothing. A name with several types can be in both lists. */
  get leafElements(): string[] {
    return namesOf(this.elements.filter(({ schemaType }) => this.#model.childrenOf(schemaType).length === 0));
  }

  get nonLeafElements(): string[] {
    return namesOf(this.elements.filter(({ schemaType }) => this.#model.childrenOf(schemaType).length > 0));
  }

  /** The element of this name or path. A global one goes first. It throws if several of different types could be meant. */
  getElement(name: string, namespace?: string): SchemaElement | undefined {
    return this.#lookup.route(name, namespace)?.at(-1)?.element;
  }

  /** The type of this name, which may be a built-in one. */
  getType(name: string, namespace?: string): SchemaType | undefined {
    return this.#lookup.type(name, namespace);
  }

  /** The names of the elements that it can hold, in the order of its model, and `*` if it has a wildcard. */
  childrenOf(parent: string | SchemaElement | SchemaType): string[] {
    return namesOf(this.#steps.ofType(this.#typeOf(parent), "element").map(({ step }) => step));
  }

  /** The names of the elements that can hold this element or, given a bare name, any element of that name. */
  parentsOf(child: string | SchemaElement): string[] {
    const isBare = typeof child === "string" && !/[/:{]/.test(child);
    const named = isBare ? this.elements.filter(({ name }) => name === child) : [];
    const meant = new Set(named.length > 0 ? named : [this.#routeTo(child).at(-1)?.element]);
    const holds = ({ schemaType }: SchemaElement): boolean =>
      this.#model.childrenOf(schemaType).some((each) => each.kind === "element" && meant.has(each.element));
    return namesOf(this.elements.filter(holds));
  }

  /** Its attributes, inherited ones first. A required one has a `min` of 1. */
  attributesOf(owner: string | SchemaElement | SchemaType): SchemaStep[] {
    return this.#steps.ofType(this.#typeOf(owner), "attribute").map(({ step }) => step);
  }

  /**
   * Lists the paths of elements and attributes, depth first and one at a time. A schema for prose has far too
   * many to list them all: give a `maxDepth` or a `filter`, or stop early.
   */
  paths(options: SchemaPathOptions = {}): IterableIterator<SchemaPath> {
    checkPathOptions(options);
    const { from } = options;
    const routes =
      from === undefined ? this.#rootElements.map((root) => [firstStep(root)]) : [this.#routeTo(from)];
    return listPaths(this.#model, this.#steps, routes, options);
  }

  get #rootElements(): readonly SchemaElement[] {
    this.#roots ??= rootsOf(this.#model);
    return this.#roots;
  }

  #typeOf(subject: string | SchemaElement | SchemaType): SchemaType {
    if (typeof subject === "object" && subject !== null && "facets" in subject && "kind" in subject)
      return subject;
    const route = this.#routeTo(subject);
    return route[route.length - 1].step.schemaType;
  }

  #routeTo(subject: string | SchemaElement): Placed[] {
    if (typeof subject !== "string") {
      if (this.elements.includes(subject) || this.#model.unresolvedElements.includes(subject))
        return [firstStep(subject)];
      throw new UsageError("invalid-argument", `expected a name, a path or an element of ${this.name}`);
    }
    const route = this.#lookup.route(subject);
    if (route !== undefined) return route;
    throw new UsageError("undeclared-element", `${this.name} declares no element "${subject}"`);
  }
}

function namesOf(named: readonly { readonly name: string }[]): string[] {
  return [...new Set(named.map(({ name }) => name))];
}
