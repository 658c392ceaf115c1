// Character and entity references: ISO 8879, 9.4 and 9.5.

import { readExternalEntity } from "../../dtd/doctype.js";
import type { DTD } from "../../dtd/dtd.js";
import { featuresOf, type NameRules } from "../../dtd/features.js";
import type { Resolver } from "../../dtd/resolver.js";
import { type SyntaxTraits, traitsOf } from "../../dtd/syntax.js";
import { isXMLText, skipXMLName, startsXMLName, XML_ENTITIES } from "../../dtd/xml-characters.js";
import { LimitError } from "../../errors.js";
import { HASH, SEMICOLON } from "../input/characters.js";
import { readCodePoint, readReference } from "../tokenizer/references.js";
import type { Fault } from "./faults.js";
import { isNameStart, skipName } from "./names.js";

export interface Reference {
  /** "data" is characters as they stand, and "markup" is read again as if it stood in the reference's place. */
  readonly type: "data" | "markup" | "instruction";
  readonly text: string;
  readonly name: string;
  readonly end: number;
  readonly fault: Fault | null;
}

const FUNCTIONS = new Map(Object.entries({ re: "\n", rs: "", space: " ", tab: "\t" }));

/** What a reference inside an entity counts for besides its text, so that empty ones are limited too. */
const NESTED_COST = 16;
/** So many defaults of one element cost nothing, which is plenty for real DTDs. */
const FREE_DEFAULTS = 100;

/** Reads the references of one document, and keeps what they expand to within the limit. */
export class References {
  readonly #syntax: SyntaxTraits;
  readonly #names: NameRules | undefined;
  readonly #open = new Set<string>();
  readonly #external = new Map<string, string | undefined>();
  #expanded = 0;
  readonly #dtd: DTD;
  readonly #resolve: Resolver | undefined;
  readonly #limit: number;

  constructor(dtd: DTD, resolve: Resolver | undefined, limit: number) {
    this.#dtd = dtd;
    this.#resolve = resolve;
    this.#limit = limit;
    this.#syntax = traitsOf(dtd);
    this.#names = featuresOf(dtd).names;
  }

  /** The reference whose `&` is at `at`, or `null` if that `&` is only text. */
  read(source: string, at: number, inValue: boolean): Reference | null {
    if (source.charCodeAt(at + 1) === HASH) return this.#readCharacter(source, at);
    const nameEnd = this.#endOfName(source, at + 1);
    if (nameEnd === at + 1) return null;
    const name = source.slice(at + 1, nameEnd);
    const terminated = source.charCodeAt(nameEnd) === SEMICOLON;
    const end = this.#closeOf(source, nameEnd);
    const unread = (fault: Fault): Reference => {
      const stop = terminated ? end : nameEnd;
      return { type: "data", text: source.slice(at, stop), name, end: stop, fault };
    };

    const entity = this.#dtd.getEntity(name);
    const { predefinesEntities } = this.#syntax;
    const standard =
      terminated && (predefinesEntities || entity === undefined) ? XML_ENTITIES.get(name) : undefined;
    if (standard !== undefined) {
      return {
        type: "data",
        text: standard,
        name,
        end,
        fault: predefinesEntities ? null : "undeclaredStandard",
      };
    }
    if (entity === undefined) return unread("undeclaredEntity");
    if (this.#syntax.requiresSemicolons && !terminated) return unread("unterminatedReference");
    if (inValue && (entity.text === undefined || entity.type === "pi")) return unread("entityInValue");
    if (entity.text === undefined && entity.type !== "text") return unread("dataEntity");
    if (this.#open.has(name)) return unread("recursiveEntity");
    if (entity.text === undefined && !this.#external.has(name)) {
      this.#external.set(name, readExternalEntity(this.#dtd, entity, this.#resolve));
    }
    const text = entity.text ?? this.#external.get(name);
    if (text === undefined) return unread("unresolvedEntity");
    const type = entity.type === "text" ? "markup" : entity.type === "pi" ? "instruction" : "data";
    return { type, text, name, end, fault: null };
  }

  /** Counts a reference that began at `at`. One that is no longer than its own source is free. */
  charge({ text, end }: Reference, at: number): void {
    this.#spend(this.#open.size > 0 ? text.length + NESTED_COST : Math.max(0, text.length - (end - at)));
  }

  /** Counts the defaults that a tag gets a copy of. Like entities, they can make a short document vast. */
  chargeDefaults(count: number): void {
    if (count > FREE_DEFAULTS) this.#spend((count - FREE_DEFAULTS) * NESTED_COST);
  }

  #spend(length: number): void {
    this.#expanded += length;
    if (this.#expanded > this.#limit) {
      throw new LimitError("entityExpansion", this.#limit, "the text that entities expand to");
    }
  }

  /** Until it is left, a reference to this entity is recursive. */
  enter(name: string): void {
    this.#open.add(name);
  }

  leave(name: string): void {
    this.#open.delete(name);
  }

  /** SGML's usual names have no `_` or `:`, so with no declaration to say otherwise, `&num:` may be `&num;:`. */
  #endOfName(source: string, from: number): number {
    if (this.#syntax.tokenizer === "xml")
      return startsXMLName(source, from) ? skipXMLName(source, from) : from;
    if (from === source.length || !isNameStart(source.charCodeAt(from), this.#names)) return from;
    const end = skipName(source, from, this.#names);
    if (this.#syntax.requiresSemicolons || this.#names !== undefined) return end;
    const name = source.slice(from, end);
    const cut = name.search(/[^A-Za-z\d.-]/);
    return cut > 0 && !this.#dtd.getEntity(name) && this.#dtd.getEntity(name.slice(0, cut))
      ? from + cut
      : end;
  }

  #readCharacter(source: string, at: number): Reference | null {
    const number = readCodePoint(source, at);
    if (number === null) return this.#readFunction(source, at);
    const { code } = number;
    const terminated = source.charCodeAt(number.end - 1) === SEMICOLON;
    const end = terminated ? number.end : this.#closeOf(source, number.end);
    let fault: Fault | null = this.#syntax.requiresSemicolons && !terminated ? "unterminatedReference" : null;
    let text = readReference(source, at, this.#dtd, false)?.text ?? "";
    if (text === "\uFFFD" && code !== 0xfffd) fault = "noSuchCharacter";
    else if (text.codePointAt(0) !== code) {
      if (this.#syntax.remapsControlReferences) fault = "windowsCharacter";
      else text = String.fromCodePoint(code);
    }
    if (this.#syntax.restrictsCharacters && (source[at + 2] === "X" || !isXMLText(text)))
      fault ??= "forbiddenReference";
    return { type: "data", text, name: "", end, fault };
  }

  /** SGML has names for the characters that lay out markup, as in `&#RE;`. They keep their function. */
  #readFunction(source: string, at: number): Reference | null {
    if (at + 2 >= source.length || !isNameStart(source.charCodeAt(at + 2))) return null;
    const end = skipName(source, at + 2);
    const name = source.slice(at + 1, end);
    const text = this.#syntax.hasFunctionReferences ? FUNCTIONS.get(name.slice(1).toLowerCase()) : undefined;
    if (text === undefined) return { type: "data", text: `&${name}`, name, end, fault: "noSuchFunction" };
    return { type: "markup", text, name, end: this.#closeOf(source, end), fault: null };
  }

  /** A reference takes a `;` along, and under SGML a line end in its place. */
  #closeOf(source: string, at: number): number {
    if (source.charCodeAt(at) === SEMICOLON) return at + 1;
    return this.#syntax.requiresSemicolons ? at : at + lineEndLength(source, at);
  }
}

/** The length of the line end at `at`, or 0 if there is none. */
export function lineEndLength(text: string, at: number): number {
  if (text[at] === "\r") return text[at + 1] === "\n" ? 2 : 1;
  return text[at] === "\n" ? 1 : 0;
}

/**
 * Whether an entity's text may hold tags or further entities. Such text is not joined to the text around the
 * reference, so that each keeps an exact source range.
 */
export function holdsMarkup(text: string): boolean {
  return /<.|&[^#]/s.test(text);
}
