import { UsageError } from "../errors.js";
import { BUILT_INS, BUNDLED_NAMES, bundledTables } from "./bundled.js";
import type { ElementDeclaration, EntityDeclaration, NotationDeclaration, Syntax } from "./declarations.js";
import type { DTDWarning } from "./error.js";
import { type DTDLimits, resolveDTDLimits } from "./limits.js";
import { load } from "./loader/load.js";
import { Naming, upperCase } from "./naming.js";
import type { GivenDeclaration, Resolver } from "./resolver.js";
import { inferRoot } from "./root.js";
import type { Rule } from "./rules.js";
import type { Tables } from "./tables.js";
import { tablesToString } from "./writer.js";

export interface DTDOptions {
  /** The DTD's `name`, which errors show. */
  readonly name?: string | undefined;
  /** Supplies external entities. Without it, only the entity sets that ship with the package are known. */
  readonly resolve?: Resolver | undefined;
  /** The root element, whatever the text says or suggests. */
  readonly root?: string | undefined;
  /** The syntax, whatever the text says or suggests. */
  readonly syntax?: Syntax | undefined;
  readonly limits?: Partial<DTDLimits> | undefined;
  /** @internal The text's name in errors, if that is not `name`. */
  readonly source?: string | undefined;
  /** @internal The location that system identifiers in the text are relative to. */
  readonly location?: string | undefined;
  /** @internal */
  readonly declaration?: GivenDeclaration | undefined;
  /** @internal See `Environment`. */
  readonly skipsUnread?: boolean | undefined;
}

/** @internal Whether this is the name of a bundled DTD for HTML itself. A user's own DTD may have any other. */
export function isForHTML(name: string): boolean {
  return name.startsWith("html") && BUNDLED_NAMES.includes(name);
}

const registry = new Map<string, DTD>();

/** A grammar: elements with their content and attributes, entities and recovery rules. It never changes. */
export class DTD {
  readonly name: string;
  readonly syntax: Syntax;
  readonly #tables: Tables;
  readonly #naming: Naming;
  #elements: readonly ElementDeclaration[] | undefined;
  #entities: readonly EntityDeclaration[] | undefined;
  #root: string | undefined;
  #foreignNames: Map<string, string[]> | undefined;

  private constructor(name: string, tables: Tables) {
    this.name = name;
    this.syntax = tables.syntax;
    this.#tables = tables;
    this.#naming = new Naming(tables.syntax, tables.rules);
    Object.freeze(this);
  }

  /** @internal */
  static from(name: string, tables: Tables): DTD {
    return new DTD(name, tables);
  }

  /** A bundled or registered DTD. The letter case counts only between names that differ in nothing else. */
  static get(name = "html5"): DTD {
    let dtd = registry.get(name);
    if (dtd !== undefined) return dtd;
    if (!BUNDLED_NAMES.includes(name)) {
      const known = DTD.names().find((each) => each.toLowerCase() === String(name).toLowerCase());
      if (known !== undefined && typeof name === "string") return DTD.get(known);
      throw new UsageError(
        "unknown-dtd",
        `there is no DTD "${String(name)}"; there are ${DTD.names().join(", ")}`,
      );
    }
    dtd = new DTD(name, bundledTables(name));
    registry.set(name, dtd);
    return dtd;
  }

  /** The names that `get` knows. */
  static names(): string[] {
    return [...new Set([...BUNDLED_NAMES, ...registry.keys()])];
  }

  /** Lets `get` and the `dtd` option find a DTD by name. A few bundled names cannot be taken over. */
  static register(name: string, dtd: DTD): void {
    if (typeof name !== "string" || name === "" || !(dtd instanceof DTD)) {
      throw new UsageError("invalid-argument", "DTD.register takes a name and a DTD");
    }
    if (isForHTML(name)) {
      throw new UsageError(
        "reserved-name",
        `"${name}" is a bundled DTD, which others rely on; choose another name`,
      );
    }
    registry.set(name, dtd);
  }

  /** Loads SGML or XML declarations, with or without `<!DOCTYPE name [ ... ]>` around them. */
  static parse(text: string, options: DTDOptions = {}): DTD {
    const name = checkOptions(options).name ?? "DTD";
    return new DTD(name, loadTables(text, name, options, undefined));
  }

  /**
   * A new DTD with these declarations added. An element or entity replaces one of the same name, an ATTLIST
   * adds or replaces attributes, and rules are added. The text may use this DTD's parameter entities.
   */
  extend(text: string, options: DTDOptions = {}): DTD {
    const source = checkOptions(options).name ?? `extension of ${this.name}`;
    return new DTD(options.name ?? this.name, loadTables(text, source, options, this.#tables));
  }

  /** The document element, as given or else as inferred. `undefined` if there are no elements. */
  get root(): string | undefined {
    this.#root ??= this.#tables.root ?? inferRoot(this.elements);
    return this.#root;
  }

  /** In the order of their declarations. */
  get elements(): readonly ElementDeclaration[] {
    this.#elements ??= Object.freeze(this.elementNames.flatMap((name) => this.#tables.element(name) ?? []));
    return this.#elements;
  }

  /** The general entities, in the order of their declarations. */
  get entities(): readonly EntityDeclaration[] {
    this.#entities ??= Object.freeze([...this.#tables.entities.values()]);
    return this.#entities;
  }

  get notations(): readonly NotationDeclaration[] {
    return Object.freeze([...this.#tables.notations.values()]);
  }

  /** What the DTD asks for and was passed over. */
  get warnings(): readonly DTDWarning[] {
    return this.#tables.warnings;
  }

  /**
   * Finds an element, in any case unless the syntax is XML. A foreign element goes by its prefixed name, by
   * its local name and namespace, or by its local name alone if no other element has that.
   */
  getElement(name: string, namespace?: string): ElementDeclaration | undefined {
    if (typeof name !== "string")
      throw new UsageError("invalid-argument", "an element's name must be a string");
    const tables = this.#tables;
    const element = tables.element(name) ?? tables.element(this.normalizeName(name));
    if (element !== undefined && (namespace === undefined || element.namespace === namespace)) return element;
    for (const candidate of this.#foreignNamed(name)) {
      const foreign = tables.element(candidate);
      if (namespace === undefined || foreign?.namespace === namespace) return foreign;
    }
    return undefined;
  }

  /**
   * Finds a general entity by its name, which is case-sensitive, or by the code point of its character. Of
   * several names for one character, the one that HTML 4 has is taken, or else the first.
   */
  getEntity(name: string | number): EntityDeclaration | undefined {
    if (typeof name !== "number") return this.#tables.entity(name);
    const found = this.entities.filter((entity) => standsFor(entity, name));
    const familiar = found.length > 1 ? DTD.get("html401-strict") : undefined;
    return found.find((entity) => familiar?.getEntity(entity.name) !== undefined) ?? found[0];
  }

  getNotation(name: string): NotationDeclaration | undefined {
    return this.#tables.notations.get(this.#naming.fold(name));
  }

  /** DTD text that loads back to an equal DTD, with no resolver. */
  toString(): string {
    return tablesToString(this.#tables);
  }

  /** @internal */
  get tables(): Tables {
    return this.#tables;
  }

  /** @internal */
  get rules(): readonly Rule[] {
    return this.#tables.rules;
  }

  /** @internal Unlike `elements`, this decodes nothing. */
  get elementNames(): readonly string[] {
    return this.#tables.elementNames;
  }

  /** @internal An element's name as this DTD stores it. */
  normalizeName(name: string): string {
    return this.#naming.normalize(name);
  }

  /** @internal An element's name as a tag spells it. SGML ignores the case, but many readers of OFX do not. */
  spellName(name: string): string {
    return this.#tables.upperCaseTags ? upperCase(name) : name;
  }

  /** The foreign elements that have this prefixed or local name. */
  #foreignNamed(name: string): readonly string[] {
    const naming = this.#naming;
    if (this.#foreignNames === undefined) {
      this.#foreignNames = new Map();
      for (const declared of this.elementNames) {
        if (naming.prefixOf(declared) === "") continue;
        const folded = naming.fold(declared);
        for (const key of [folded, naming.split(folded).localName]) {
          this.#foreignNames.set(key, [...(this.#foreignNames.get(key) ?? []), declared]);
        }
      }
    }
    return this.#foreignNames.get(naming.fold(name)) ?? [];
  }
}

/** @internal Checks the options that settle what a DTD's text leaves open. */
export function checkSyntax(syntax: Syntax | undefined): void {
  if (syntax !== undefined && !["html", "sgml", "xml"].includes(syntax)) {
    throw new UsageError("invalid-option", `syntax must be "html", "sgml" or "xml", not "${syntax}"`);
  }
}

/** @internal A root that a caller names must exist. */
export function checkRoot(tables: Tables, given: string | undefined): Tables {
  if (given !== undefined && tables.element(tables.root ?? "") === undefined) {
    throw new UsageError("invalid-option", `the root "${given}" is not a declared element`);
  }
  return tables;
}

/** Whether an entity is just this character, as it stands or as a reference such as `&#60;`. */
function standsFor({ type, text = "" }: EntityDeclaration, codePoint: number): boolean {
  if (type === "pi") return false;
  const digits = type === "text" ? /^&#(x[\da-f]+|\d+);$/i.exec(text)?.[1] : undefined;
  if (digits !== undefined) return Number(`0${digits}`) === codePoint;
  return text.codePointAt(0) === codePoint && text === String.fromCodePoint(codePoint);
}

function checkOptions(options: DTDOptions): DTDOptions {
  if (typeof options !== "object" || options === null) {
    throw new UsageError("invalid-option", "the options must be an object, such as { name, resolve }");
  }
  if (options.resolve !== undefined && typeof options.resolve !== "function") {
    throw new UsageError("invalid-option", "resolve must be a function");
  }
  checkSyntax(options.syntax);
  return options;
}

function loadTables(
  text: string,
  source: string,
  options: DTDOptions,
  inherited: Tables | undefined,
): Tables {
  const { resolve, root, syntax, declaration, skipsUnread } = options;
  if (typeof text !== "string") {
    throw new UsageError(
      "invalid-argument",
      "the text of a DTD must be a string; loadDTD reads one from a file",
    );
  }
  const limits = resolveDTDLimits(options.limits);
  const origin = { source: options.source ?? source, base: options.location, declaration, skipsUnread };
  return checkRoot(load(text, { ...BUILT_INS, ...origin, resolve, root, syntax, limits, inherited }), root);
}
