import { UsageError } from "../errors.js";
import { BUILT_INS } from "./bundled.js";
import type {
  AttributeDeclaration,
  AttributeType,
  ContentModel,
  DeclaredContent,
  EntityDeclaration,
  Syntax,
} from "./declarations.js";
import { checkRoot, checkSyntax, DTD } from "./dtd.js";
import { type DTDLimits, resolveDTDLimits } from "./limits.js";
import { assemble } from "./loader/assembly.js";
import { ATTRIBUTE_TYPES, faultInDefault, normalizeDefault } from "./loader/attributes.js";
import { Definitions, type ElementDefinition } from "./loader/definitions.js";
import { readContent } from "./loader/elements.js";
import { isName, isToken, Scanner } from "./loader/scanner.js";
import { Naming } from "./naming.js";
import { traitsOf } from "./syntax.js";
import { internalEntity } from "./tables.js";
import { contentToString } from "./writer.js";

export interface DTDBuilderOptions {
  readonly name?: string;
  /** A DTD to start from, as with `extend`. */
  readonly base?: DTD;
  readonly root?: string;
  /** Default: that of `base`, or else `"sgml"`. */
  readonly syntax?: Syntax;
  readonly limits?: Partial<DTDLimits>;
}

export interface ElementOptions {
  /** As in an ELEMENT declaration (`"(title, item+)"`, `"EMPTY"`), or another element's `content`. */
  readonly content: string | ContentModel;
  readonly omitStart?: boolean;
  readonly omitEnd?: boolean;
  readonly inclusions?: readonly string[];
  readonly exclusions?: readonly string[];
}

export interface AttributeOptions {
  /** Default: `"ENUMERATION"` if there are `values`, or else `"CDATA"`. */
  readonly type?: AttributeType;
  readonly values?: readonly string[];
  /** Default: `"default"` if there is a `defaultValue`, or else `"implied"`. */
  readonly presence?: AttributeDeclaration["presence"];
  readonly defaultValue?: string | undefined;
}

const PRESENCES = ["required", "implied", "fixed", "default", "current", "conref"];

function refuse(message: string): never {
  throw new UsageError("invalid-argument", message);
}

function checkName(name: string): string {
  return typeof name === "string" && isName(name)
    ? name
    : refuse(`${JSON.stringify(name)} is not a valid name`);
}

function checkNames(names: readonly string[], what: string): string[] {
  return Array.isArray(names) ? names.map(checkName) : refuse(`${what} must be an array of names`);
}

function attributeDeclaration(name: string, options: AttributeOptions): AttributeDeclaration {
  const { values = [], defaultValue } =
    options ?? refuse(`the attribute ${name} needs an object, if only {}`);
  if (!Array.isArray(values) || !values.every((value) => typeof value === "string" && isToken(value))) {
    refuse(`the values of ${name} must be an array of name tokens`);
  }
  const type = options.type ?? (values.length > 0 ? "ENUMERATION" : "CDATA");
  const presence = options.presence ?? (defaultValue === undefined ? "implied" : "default");
  if (type !== "ENUMERATION" && !ATTRIBUTE_TYPES.includes(type)) refuse(`"${type}" is not an attribute type`);
  if (!PRESENCES.includes(presence)) refuse(`the presence of ${name} must be one of ${PRESENCES.join(", ")}`);
  if (values.length > 0 !== (type === "ENUMERATION" || type === "NOTATION")) {
    refuse(`${name} is ${type}, and so ${values.length > 0 ? "takes no" : "needs"} values`);
  }
  const hasDefault = presence === "default" || presence === "fixed";
  if (typeof defaultValue !== (hasDefault ? "string" : "undefined")) {
    refuse(
      `${name} is "${presence}", and so ${hasDefault ? "needs a string as its" : "takes no"} defaultValue`,
    );
  }
  const attribute = {
    name: checkName(name),
    type,
    values: [...values],
    presence,
    defaultValue: defaultValue && normalizeDefault(type, defaultValue),
  };
  const fault = faultInDefault(attribute);
  return fault === undefined ? attribute : refuse(fault);
}

/** Makes a DTD from code. A later definition replaces an earlier one, and a call that throws defines nothing. */
export class DTDBuilder {
  readonly #options: DTDBuilderOptions;
  readonly #limits: DTDLimits;
  readonly #syntax: Syntax;
  readonly #naming: Naming;
  readonly #elements = new Map<string, ElementDefinition>();
  readonly #attributes = new Map<string, Map<string, AttributeDeclaration>>();
  readonly #entities = new Map<string, EntityDeclaration>();

  constructor(options: DTDBuilderOptions = {}) {
    if (options.base !== undefined && !(options.base instanceof DTD)) refuse("base must be a DTD");
    checkSyntax(options.syntax);
    this.#options = { ...options };
    this.#syntax = options.syntax ?? options.base?.syntax ?? "sgml";
    this.#naming = new Naming(this.#syntax, options.base?.rules ?? []);
    this.#limits = resolveDTDLimits(options.limits);
  }

  defineElement(name: string, options: ElementOptions): this {
    const { content, omitStart, omitEnd, inclusions = [], exclusions = [] } = options ?? {};
    this.#elements.set(this.#naming.normalize(checkName(name)), {
      names: [name],
      omitStart: Boolean(omitStart),
      omitEnd: Boolean(omitEnd),
      content: this.#readContent(name, content),
      inclusions: checkNames(inclusions, "inclusions"),
      exclusions: checkNames(exclusions, "exclusions"),
    });
    return this;
  }

  /** Adds attributes to an element, which may be defined before or after. */
  defineAttributes(element: string, attributes: Readonly<Record<string, AttributeOptions>>): this {
    if (typeof attributes !== "object" || attributes === null)
      refuse("attributes must be an object, keyed by name");
    const key = this.#naming.normalize(checkName(element));
    const declared = Object.entries(attributes).map(([name, options]) => attributeDeclaration(name, options));
    const known = this.#attributes.get(key) ?? new Map();
    for (const attribute of declared) known.set(this.#naming.foldOn(key, attribute.name), attribute);
    this.#attributes.set(key, known);
    return this;
  }

  /** Defines `&name;` as characters. With `markup`, SGML and XML parse the text where it is used. */
  defineEntity(name: string, text: string, { markup = false }: { readonly markup?: boolean } = {}): this {
    if (typeof text !== "string") refuse(`the text of the entity ${name} must be a string`);
    const type = markup && traitsOf({ syntax: this.#syntax }).hasMarkupEntities ? "text" : "cdata";
    this.#entities.set(checkName(name), internalEntity(name, type, text));
    return this;
  }

  /** The DTD as defined so far. Later calls do not change it. */
  build(): DTD {
    const { name, base, root } = this.#options;
    const definitions = new Definitions();
    for (const element of this.#elements.values()) definitions.elements.push(element);
    for (const [element, attributes] of this.#attributes) {
      definitions.attributeLists.push({ elements: [element], attributes: [...attributes.values()] });
    }
    for (const [key, entity] of this.#entities) definitions.entities.set(key, entity);
    const tables = assemble(definitions, base?.tables, { root, syntax: this.#syntax });
    return DTD.from(name ?? base?.name ?? "DTD", checkRoot(tables, root));
  }

  #readContent(name: string, content: string | ContentModel): DeclaredContent | ContentModel {
    if (typeof content !== "string" && !(content && "items" in content)) {
      refuse(`the element ${name} needs content, such as "(#PCDATA)" or "EMPTY"`);
    }
    const text = typeof content === "string" ? content : contentToString(content);
    const environment = {
      ...BUILT_INS,
      resolve: undefined,
      limits: this.#limits,
      inherited: this.#options.base?.tables,
    };
    const scanner = new Scanner(text, `content of ${name}`, undefined, environment);
    const model = readContent(scanner);
    scanner.skip();
    return scanner.atEnd ? model : scanner.unexpected("the end of the content");
  }
}
