import { isDocuments } from "../resolver.js";
import { XML_ENTITIES } from "../xml-characters.js";
import { NAME, type Scanner, withoutTextDeclaration } from "./scanner.js";

const CHARACTER_REFERENCE = "&#(?:[xX][0-9a-fA-F]+|[0-9]+|RE\\b|RS\\b|SPACE\\b|TAB\\b);?";
const IN_PARAMETER_LITERAL = new RegExp(`${CHARACTER_REFERENCE}|%${NAME};?`, "gi");
const IN_ATTRIBUTE_LITERAL = new RegExp(`${CHARACTER_REFERENCE}|&${NAME};?|[\\t\\n]`, "g");
const IN_ENTITY_TEXT = new RegExp(`${CHARACTER_REFERENCE}|&${NAME};?`, "g");
const IN_RULE = new RegExp(`"[^"]*"|%${NAME};?`, "g");

const FUNCTION_CHARACTERS: Readonly<Record<string, string>> = { RE: "\n", SPACE: " ", TAB: "\t" };

const nameOf = (reference: string): string => reference.replace(/^(?:&#|&|%)|;$/g, "");

/** Replaces the references in one literal, which the scanner has just passed. */
class Expansion {
  /** Becomes that of a document if a part comes from one. */
  base: string | undefined;
  readonly #scanner: Scanner;
  readonly #open: string[] = [];
  /** How far back the outermost reference at hand begins, for errors. */
  #back = 0;
  readonly #lineStart: string;

  /** The start of a line means nothing outside a short reference, since a line end is one character here. */
  constructor(scanner: Scanner, lineStart = "") {
    this.#lineStart = lineStart;
    this.#scanner = scanner;
    this.base = scanner.base;
  }

  expand(text: string, pattern: RegExp): string {
    return text.replace(this.#scanner.widen(pattern), (found: string, offset: number) => {
      if (this.#open.length === 0) this.#back = text.length + 1 - offset;
      if (found.startsWith("&#")) return this.#character(nameOf(found));
      if (found.startsWith("%")) return this.#parameter(nameOf(found), pattern);
      if (found.startsWith("&")) return this.#general(nameOf(found), found, pattern);
      return found.startsWith('"') ? found : " ";
    });
  }

  #character(number: string): string {
    const name = number.toUpperCase();
    if (name === "RS") return this.#lineStart;
    if (Object.hasOwn(FUNCTION_CHARACTERS, name)) return FUNCTION_CHARACTERS[name];
    const code = Number(`0${number}`);
    if (code > 0x10ffff)
      this.#scanner.fail("invalid-character", `there is no character &#${number};`, this.#back);
    return String.fromCodePoint(code);
  }

  #parameter(name: string, pattern: RegExp): string {
    const { text, source, base } = this.#scanner.parameter(name, this.#back);
    if (isDocuments(base) && (base === undefined || !isDocuments(this.base))) this.base = base;
    return this.#within(`%${name};`, source === undefined ? text : withoutTextDeclaration(text), pattern);
  }

  #general(name: string, written: string, pattern: RegExp): string {
    const scanner = this.#scanner;
    const entity =
      scanner.definitions.entities.get(scanner.entityName(name)) ??
      scanner.environment.inherited?.entity(name);
    if (entity === undefined && !written.endsWith(";")) return written;
    const text = entity === undefined ? XML_ENTITIES.get(name) : entity.text;
    if (text === undefined) {
      return scanner.fail("undeclared-entity", `&${name}; is not declared as an internal entity`, this.#back);
    }
    scanner.charge(text.length);
    return entity?.type === "text" ? this.#within(`&${name};`, text, pattern) : text;
  }

  #within(reference: string, text: string, pattern: RegExp): string {
    if (this.#open.includes(reference)) {
      this.#scanner.fail("recursive-entity", `${reference} refers to itself`, this.#back);
    }
    this.#scanner.limit("entityDepth", this.#open.push(reference), "the nesting of entities");
    const expanded = this.expand(text, pattern);
    this.#open.pop();
    return expanded;
  }
}

/** The text of an entity: character and parameter entity references are replaced. */
export function expandParameterLiteral(
  scanner: Scanner,
  literal: string,
  lineStart = "",
): { text: string; base: string | undefined } {
  const expansion = new Expansion(scanner, lineStart);
  const text = expansion.expand(literal, IN_PARAMETER_LITERAL);
  return { text, base: expansion.base };
}

/** A default value: character and general entity references are replaced, and line ends become spaces. */
export function expandAttributeLiteral(scanner: Scanner, literal: string): string {
  return new Expansion(scanner).expand(literal, IN_ATTRIBUTE_LITERAL);
}

/** The characters that an entity's text stands for: character and general entity references are replaced. */
export function expandEntityText(scanner: Scanner, text: string): string {
  return new Expansion(scanner).expand(text, IN_ENTITY_TEXT);
}

/** The words of a rule: parameter entity references outside quotes are replaced. */
export function expandRule(scanner: Scanner, text: string): string {
  return new Expansion(scanner).expand(text, IN_RULE);
}
