import { LimitError, UsageError } from "../../errors.js";
import { DTDError, type Place, placeIn } from "../error.js";
import { characterClass, type Features, featureRuleIn, featuresOf } from "../features.js";
import type { DTDLimits } from "../limits.js";
import { lowerAscii } from "../naming.js";
import {
  type Found,
  finderOf,
  isDocuments,
  type Request,
  type ResolvedEntity,
  type Resolver,
} from "../resolver.js";
import type { Rule } from "../rules.js";
import type { Tables } from "../tables.js";
import { Definitions } from "./definitions.js";

/** What a DTD's text is read with. */
export interface Environment {
  readonly resolve: Resolver | undefined;
  /** The files that the bundled DTDs include, for an identifier that `resolve` does not know. */
  readonly builtIn: (id: string) => string | undefined;
  /** The characters that an ISO entity name stands for. */
  readonly isoCharacters: (name: string) => string | undefined;
  readonly limits: DTDLimits;
  /** The DTD that is being extended. */
  readonly inherited: Tables | undefined;
  /** A parameter entity that a document names, and that is not supplied, is passed over with a warning. */
  readonly skipsUnread?: boolean | undefined;
}

/** A text that is being read: the DTD's own, or that of a parameter entity. */
interface Input {
  readonly text: string;
  offset: number;
  /** The reference that opened it, such as `%flow;`. */
  readonly reference: string | undefined;
  /** Its name in errors. An internal entity has none; its errors point at the reference. */
  readonly source: string | undefined;
  readonly base: string | undefined;
  /** Where its latest reference began. */
  referenceAt: number;
}

/** What a reference counts for at least, since expanding even an empty one takes time. */
const MIN_EXPANSION = 32;

/** The end of a message about a file that a document names. */
export const HOW_TO_SUPPLY =
  "--allow-files (`allowFiles` in tagwright/node) allows the files below a folder, and a catalog or `resolve` can supply others";

// XML's name characters, slightly widened. They include those of SGML's usual declarations.
const NAME_START = "A-Za-z_:\\u00c0-\\uffff";
const NAME_CHARACTER = `${NAME_START}0-9.\\u00b7\\-`;
export const NAME = `[${NAME_START}][${NAME_CHARACTER}]*`;

const NAME_HERE = new RegExp(NAME, "y");
const TOKEN_HERE = new RegExp(`[${NAME_CHARACTER}]+`, "y");
const REFERENCE_HERE = new RegExp(`%${NAME};?`, "y");
const SPACE_HERE = /[ \t\n\f]+/y;
const WHOLE_NAME = new RegExp(`^${NAME}$`);
const WHOLE_TOKEN = new RegExp(`^[${NAME_CHARACTER}]+$`);

export const isName = (text: string): boolean => WHOLE_NAME.test(text);
export const isToken = (text: string): boolean => WHOLE_TOKEN.test(text);

/** Drops a byte-order mark, and makes every line end a `\n`. */
export const normalizeText = (text: string): string => text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");

export const withoutTextDeclaration = (text: string): string => text.replace(/^<\?xml\s[^>]*\?>/, "");

/** Asks a caller's resolver, and checks its answer. */
export function askResolver(resolve: Resolver | undefined, request: Request): Found | undefined {
  const finder = finderOf(resolve);
  if (finder !== undefined) {
    const found = finder.find(request);
    return found && { ...found, text: normalizeText(found.text) };
  }
  const { publicId, systemId, base } = request;
  const answer: Partial<ResolvedEntity> | string | null | undefined = resolve?.(
    publicId,
    systemId,
    isDocuments(base) ? undefined : base,
  );
  if (answer === undefined || answer === null) return undefined;
  const { text, location } = typeof answer === "string" ? { text: answer, location: undefined } : answer;
  if (typeof text !== "string") {
    throw new UsageError(
      "invalid-option",
      "resolve must return a string, { text, location } or nothing, at once",
    );
  }
  return { text: normalizeText(text), location, base: location };
}

/** Reads the tokens of declarations, going in and out of parameter entities. No token spans two entities. */
export class Scanner {
  readonly definitions = new Definitions();
  readonly environment: Environment;
  readonly #inputs: Input[] = [];
  #input: Input;
  /** How many inputs were open when the current declaration began. It must end before they do. */
  #floor = 1;
  #expanded = 0;
  /** Those of the SGML declaration, if there is one. */
  features: Features = featuresOf({ syntax: "sgml" });
  /** What that adds to the characters that begin a name, and to those of any part of one. */
  #nameStart = "";
  #nameCharacter = "";
  readonly #widened = new Map<RegExp, RegExp>();

  constructor(text: string, source: string, base: string | undefined, environment: Environment) {
    this.environment = environment;
    this.#input = {
      text: normalizeText(text),
      offset: 0,
      reference: undefined,
      source,
      base,
      referenceAt: 0,
    };
    this.#inputs.push(this.#input);
    const inherited = featureRuleIn(environment.inherited?.rules);
    if (inherited !== undefined) this.follow(inherited);
  }

  /** Reads what is still to come as a `features` rule says. */
  follow(rule: Rule): void {
    this.features = featuresOf({ syntax: "sgml", rules: [rule] });
    this.#nameStart = characterClass(rule.values[0]);
    this.#nameCharacter = characterClass(rule.values.join(""));
    this.#widened.clear();
  }

  /** A pattern with names in it, made to take the name characters of the SGML declaration too. */
  widen(pattern: RegExp): RegExp {
    if (this.#nameCharacter === "") return pattern;
    let widened = this.#widened.get(pattern);
    if (widened === undefined) {
      const source = pattern.source
        .replaceAll(`[${NAME_START}]`, () => `[${NAME_START}${this.#nameStart}]`)
        .replaceAll(`[${NAME_CHARACTER}]`, () => `[${NAME_CHARACTER}${this.#nameCharacter}]`);
      widened = new RegExp(source, pattern.flags);
      this.#widened.set(pattern, widened);
    }
    return widened;
  }

  /** An entity's name as it is stored. */
  entityName(written: string): string {
    return this.features.has("folds-entities") ? lowerAscii(written) : written;
  }

  /** The location that a system identifier written here is relative to. */
  get base(): string | undefined {
    return this.#input.base;
  }

  get atEnd(): boolean {
    return this.#input.offset >= this.#input.text.length;
  }

  /** Passes white space and parameter entity references between declarations. */
  skipToDeclaration(): void {
    this.#floor = 1;
    this.#skip(false);
    this.#floor = this.#inputs.length;
  }

  /** Passes white space, parameter entity references and comments inside a declaration. */
  skip(): void {
    this.#skip(true);
  }

  sees(text: string): boolean {
    return this.#input.text.startsWith(text, this.#input.offset);
  }

  accept(text: string): boolean {
    const found = this.sees(text);
    if (found) this.#input.offset += text.length;
    return found;
  }

  /** Takes what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    const input = this.#input;
    const start = input.offset;
    pattern.lastIndex = start;
    if (!pattern.test(input.text)) return undefined;
    input.offset = pattern.lastIndex;
    return input.text.slice(start, input.offset);
  }

  /** Takes the text up to `delimiter`, and the delimiter. `what` began `opened` characters ago. */
  until(delimiter: string, what: string, opened: number): string {
    const { text, offset } = this.#input;
    const end = text.indexOf(delimiter, offset);
    if (end < 0) this.fail("unterminated", `${what} has no closing ${delimiter}`, opened);
    this.#input.offset = end + delimiter.length;
    return text.slice(offset, end);
  }

  expect(text: string, purpose: string): void {
    this.skip();
    if (!this.accept(text)) this.unexpected(`"${text}" ${purpose}`);
  }

  name(what: string): string {
    this.skip();
    return this.match(this.widen(NAME_HERE)) ?? this.unexpected(what);
  }

  /** A name that may begin with any name character. */
  token(what: string): string {
    this.skip();
    return this.match(this.widen(TOKEN_HERE)) ?? this.unexpected(what);
  }

  /** Takes the next word if it is one of `keywords`, in any case. */
  keyword<Keyword extends string>(...keywords: readonly Keyword[]): Keyword | undefined {
    this.skip();
    const start = this.#input.offset;
    const word = (this.accept("#") ? "#" : "") + this.match(NAME_HERE)?.toUpperCase();
    const keyword = keywords.find((candidate) => candidate === word);
    if (keyword === undefined) this.#input.offset = start;
    return keyword;
  }

  /** The text between quotes, as written, if a literal comes next. */
  literal(): string | undefined {
    this.skip();
    const quote = this.match(/["']/y);
    return quote === undefined ? undefined : this.until(quote, "this literal", 1);
  }

  /** Takes `(a | b | c)`, in which SGML allows any connector, if it comes next. */
  group(readItem: () => string): string[] | undefined {
    this.skip();
    if (!this.accept("(")) return undefined;
    const items: string[] = [];
    do {
      items.push(readItem());
      this.skip();
    } while (this.match(/[|,&]/y) !== undefined);
    this.expect(")", "to end the group");
    return items;
  }

  /** The text of a parameter entity, which is charged against the limit. It was named `back` characters ago. */
  parameter(name: string, back: number): Pick<Input, "text" | "source" | "base"> {
    const key = this.entityName(name);
    const entity = this.definitions.parameters.get(key) ?? this.environment.inherited?.parameters.get(key);
    if (entity === undefined) {
      this.fail("undeclared-entity", `the parameter entity %${name}; is not declared`, back);
    }
    const found =
      entity.text === undefined
        ? this.#fetch({ ...entity, name: `%${name}` }, `%${name};`, this.mark(back))
        : { text: entity.text, source: undefined, base: entity.base };
    this.charge(found.text.length);
    return found;
  }

  /** Goes on reading in the external DTD that a DOCTYPE names. */
  openExternal(identifier: Request, place: () => Place): void {
    this.#open(undefined, this.#fetch(identifier, "the DTD", place));
  }

  charge(characters: number): void {
    this.#expanded += Math.max(characters, MIN_EXPANSION);
    this.limit("entityExpansion", this.#expanded, "the text that entities expand to");
  }

  limit(name: keyof DTDLimits, value: number, what: string): void {
    const maximum = this.environment.limits[name];
    if (value <= maximum) return;
    const { source, line, column } = this.mark()();
    throw new LimitError(name, maximum, `${source}:${line}:${column}: ${what}`);
  }

  /** Remembers the place `back` characters ago. Lines are counted only if it is asked for. */
  mark(back = 0): () => Place {
    const input = this.#inputs.findLast(({ source }) => source !== undefined) ?? this.#input;
    const offset = input === this.#input ? Math.max(0, input.offset - back) : input.referenceAt;
    return () => placeIn(input.source ?? "", input.text, offset);
  }

  fail(code: string, reason: string, back = 0): never {
    const { source, reference } = this.#input;
    throw new DTDError(
      code,
      source === undefined ? `${reason} (in ${reference})` : reason,
      this.mark(back)(),
    );
  }

  unexpected(wanted: string): never {
    const { text, offset } = this.#input;
    const found = /^(?:#?[\w.-]{1,40}|.)/su.exec(text.slice(offset, offset + 41))?.[0];
    const what = found === undefined ? "the end of the text" : JSON.stringify(found);
    return this.fail("syntax-error", `expected ${wanted}, but found ${what}`);
  }

  /** Notes, once, that a feature is passed over. */
  warn(message: string, place: number | (() => Place), code = "unsupported-feature"): void {
    const { warnings } = this.definitions;
    if (warnings.some((warning) => warning.message === message)) return;
    warnings.push(
      Object.freeze({ code, message, ...(typeof place === "number" ? this.mark(place) : place)() }),
    );
  }

  #skip(comments: boolean): void {
    for (;;) {
      this.match(SPACE_HERE);
      if (this.atEnd) {
        if (this.#inputs.length <= this.#floor) return;
        this.#inputs.pop();
        this.#input = this.#inputs[this.#inputs.length - 1];
      } else if (comments && this.accept("--")) {
        this.until("--", "this comment", 2);
        this.definitions.usesSGML = true;
      } else if (!this.#enterReference()) return;
    }
  }

  #enterReference(): boolean {
    const written = this.match(this.widen(REFERENCE_HERE));
    if (written === undefined) return false;
    const name = written.slice(1, written.endsWith(";") ? -1 : undefined);
    const reference = `%${name};`;
    if (this.#inputs.some((input) => input.reference === reference)) {
      this.fail("recursive-entity", `${reference} refers to itself`, written.length);
    }
    this.#input.referenceAt = this.#input.offset - written.length;
    this.#open(reference, this.parameter(name, written.length));
    return true;
  }

  #open(
    reference: string | undefined,
    { text, source, base }: Pick<Input, "text" | "source" | "base">,
  ): void {
    this.limit("entityDepth", this.#inputs.length, "the nesting of entities");
    const offset = source === undefined ? 0 : text.length - withoutTextDeclaration(text).length;
    if (offset > 0) this.definitions.declaresXML = true;
    this.#input = { text, offset, reference, source, base, referenceAt: 0 };
    this.#inputs.push(this.#input);
  }

  #fetch(entity: Request, what: string, place: () => Place): Pick<Input, "text" | "source" | "base"> {
    const { publicId, systemId } = entity;
    const { resolve, builtIn, skipsUnread } = this.environment;
    const found = askResolver(resolve, entity);
    const text = found?.text ?? builtIn(publicId ?? systemId ?? "");
    if (text === undefined) {
      const ids = [publicId, systemId].flatMap((id) => (id === undefined ? [] : [` "${id}"`])).join("");
      if (skipsUnread && !entity.isDTD && isDocuments(entity.base)) {
        this.warn(`${what}${ids} is left out; ${HOW_TO_SUPPLY}`, place, "unresolved-entity");
        return { text: "", source: what, base: undefined };
      }
      const cause = resolve
        ? "it was not found; a catalog or resolver must supply it"
        : "no resolver or catalog was given";
      throw new DTDError("unresolved-entity", `cannot read ${what}${ids}: ${cause}`, place());
    }
    return { text, source: found?.location ?? systemId ?? publicId ?? what, base: found?.base };
  }
}
