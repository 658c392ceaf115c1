// The grammar of a DOCTYPE and its internal subset: XML 1.0, sections 2.8, 3.2, 3.3, 4.2 and 4.7. The DTD loader
// takes SGML and stops at the first invalid declaration, so it is given only what is left of the subset here.
import { isXMLName, isXMLText, XML_NAME, XML_NAME_PART } from "../../dtd/xml-characters.js";
import { LimitError } from "../../errors.js";
import { excerpt } from "../output/diagnostics.js";
import { isContentModel } from "./content-model.js";

const S = "[ \\t\\r\\n]";
const quoted = (inside: string): string => `(?:"${inside.replace("Q", '"')}"|'${inside.replace("Q", "'")}')`;
const SYSTEM_ID = quoted("[^Q]*?");
const PUBLIC_ID = `PUBLIC${S}+${quoted("(?:(?!Q)[- \\r\\n\\w'()+,./:=?;!*#@$%])*")}`;
const EXTERNAL_ID = `(?:SYSTEM|${PUBLIC_ID})${S}+${SYSTEM_ID}`;
const choice = (item: string): string => `\\(${S}*${item}(?:${S}*\\|${S}*${item})*${S}*\\)`;

/**
 * Compiled at their first use, since most documents have no DOCTYPE. What can be long is matched lazily: a greedy
 * loop takes stack for each character.
 */
const SOURCES = {
  opening: `<!DOCTYPE${S}+${XML_NAME}(${S}+${EXTERNAL_ID})?${S}*([[>])`,
  closing: `\\]${S}*>$`,
  ignored: `${S}+|<!--(?:(?!--)[^])*?-->|<\\?(?![xX][mM][lL][\\s?]|tagwright\\s)${XML_NAME}(?:${S}[^]*?)?\\?>`,
  rule: "<\\?tagwright\\s[^>]*>",
  parameter: `%(${XML_NAME});`,
  element: `<!ELEMENT${S}+(${XML_NAME})${S}+([^>]*)>`,
  list: `<!ATTLIST${S}+(${XML_NAME})`,
  attribute:
    `${S}+(${XML_NAME})${S}+(CDATA|ID(?:REFS?)?|ENTIT(?:Y|IES)|NMTOKENS?|NOTATION${S}+${choice(XML_NAME)}|` +
    `${choice(`[:${XML_NAME_PART}]+`)})${S}+(#REQUIRED|#IMPLIED|(?:#FIXED${S}+)?(${quoted("[^Q<]*?")}))`,
  close: `${S}*>`,
  entity:
    `<!ENTITY${S}+(%${S}+)?(${XML_NAME})${S}+` +
    `(?:(${quoted("[^Q%]*?")})|${EXTERNAL_ID}(${S}+NDATA${S}+${XML_NAME})?)${S}*>`,
  notation: `<!NOTATION${S}+(${XML_NAME})${S}+(?:${EXTERNAL_ID}|${PUBLIC_ID})${S}*>`,
} as const;
const patterns: Partial<Record<keyof typeof SOURCES, RegExp>> = {};

const PREDEFINED = /^(?:amp|lt|gt|quot|apos)$/;
const CHARACTER_REFERENCE = /&#(x?[\da-f]+);/gi;
/** What expanding an entity counts for at least, so that empty ones are limited too. */
const LEAST_COST = 32;

interface Input {
  readonly text: string;
  readonly name: string;
  at: number;
}

/** Reads one `<!DOCTYPE ...>`, up to the first thing in it that is not well-formed. */
export class XMLDoctype {
  /** What is not well-formed, as the end of a sentence, or null. */
  malformed: string | null = null;
  /** The same for each declaration that is only invalid. */
  readonly invalid: string[] = [];
  /** Whether it names an external subset, and whether it refers to a parameter entity or to an external one. */
  isExternal = false;
  hasParameters = false;
  includesFile = false;
  readonly elements = new Set<string>();
  /** The elements that have an attribute list. */
  readonly listed = new Set<string>();
  #opening = "";
  #declarations: string | null = null;
  readonly #inputs: Input[];
  readonly #parameters = new Map<string, string | null>();
  readonly #entities = new Map<string, string | null>();
  readonly #notations = new Set<string>();
  /** After an entity that is not read, XML has later entities and attribute lists passed over. */
  #skipping = false;
  #expanded = 0;
  readonly #readsFiles: boolean;
  readonly #limit: number;

  /** With `readsFiles`, references to external parameter entities are left for the loader to follow. */
  constructor(text: string, readsFiles: boolean, limit: number) {
    this.#readsFiles = readsFiles;
    this.#limit = limit;
    this.#inputs = [{ text, name: "", at: 0 }];
    if (this.#read()) return;
    const input = this.#inputs[this.#inputs.length - 1];
    this.malformed ??= `is not well-formed at \`${excerpt(input.text.slice(input.at))}\``;
  }

  /** The DOCTYPE for the loader, with `more` declarations at the end of its subset. */
  toText(more: string): string {
    return this.#declarations === null
      ? `${this.#opening}>`
      : `${this.#opening}[${this.#declarations}${more}]>`;
  }

  #take(kind: keyof typeof SOURCES): RegExpExecArray | null {
    const input = this.#inputs[this.#inputs.length - 1];
    patterns[kind] ??= new RegExp(SOURCES[kind], "uy");
    const pattern = patterns[kind];
    pattern.lastIndex = input.at;
    const match = pattern.exec(input.text);
    if (match !== null) input.at = pattern.lastIndex;
    return match;
  }

  #read(): boolean {
    const opening = this.#take("opening");
    if (opening === null) return false;
    this.#opening = opening[0].slice(0, -1);
    this.isExternal = opening[1] !== undefined;
    if (opening[2] === ">") return true;
    this.#declarations = "";
    for (const inputs = this.#inputs; ; ) {
      const input = inputs[inputs.length - 1];
      const { at } = input;
      if (inputs.length === 1 && this.#take("closing")) return true;
      if (inputs.length > 1 && at === input.text.length) inputs.pop();
      else if (!this.#take("ignored")) {
        const declaration = this.#readDeclaration();
        if (declaration === null || !hasSoundReferences(declaration)) {
          input.at = at;
          return false;
        }
        this.#declarations += declaration;
      }
    }
  }

  /** Gives what the loader is to read for it, or null if it is malformed. */
  #readDeclaration(): string | null {
    let match = this.#take("entity");
    if (match !== null) return this.#declareEntity(match);
    match = this.#take("list");
    if (match !== null) return this.#readAttributes(match);
    match = this.#take("parameter");
    if (match !== null) return this.#enter(match[1]);
    match = this.#take("element");
    if (match !== null) return isContentModel(match[2]) ? this.#once(this.elements, "element", match) : null;
    match = this.#take("notation");
    return match === null
      ? (this.#take("rule")?.[0] ?? null)
      : this.#once(this.#notations, "notation", match);
  }

  #once(declared: Set<string>, what: string, [text, name]: RegExpExecArray): string {
    if (declared.size < declared.add(name).size) return text;
    this.invalid.push(`declares the ${what} \`${excerpt(name)}\` twice`);
    return "";
  }

  #declareEntity([text, percent, name, literal, notation]: RegExpExecArray): string | null {
    if (percent !== undefined && notation !== undefined) return null;
    if (!hasSoundReferences(text) || hasBareAmpersand(literal)) return null;
    if (this.#skipping) return "";
    const known = percent === undefined ? this.#entities : this.#parameters;
    if (!known.has(name))
      known.set(name, literal === undefined ? null : withCharacters(literal.slice(1, -1)));
    return text;
  }

  #enter(name: string): string | null {
    const text = this.#parameters.get(name);
    this.hasParameters = true;
    this.includesFile ||= text === null;
    if (typeof text !== "string") {
      if (this.includesFile && this.#readsFiles) return `%${name};`;
      if (!this.includesFile) this.invalid.push(`refers to \`%${excerpt(name)};\`, which is not declared`);
      this.#skipping = true;
      return "";
    }
    if (this.#inputs.some((input) => input.name === name)) return null;
    this.#charge(text.length + this.#inputs.length);
    this.#inputs.push({ text, name, at: 0 });
    return "";
  }

  #charge(length: number): void {
    this.#expanded += Math.max(length, LEAST_COST);
    if (this.#expanded > this.#limit)
      throw new LimitError("entityExpansion", this.#limit, "the text that entities expand to");
  }

  #readAttributes([opening, element]: RegExpExecArray): string | null {
    let list = opening;
    for (let match = this.#take("attribute"); match !== null; match = this.#take("attribute")) {
      const [text, name, type, presence, literal] = match;
      if (hasBareAmpersand(literal)) return null;
      const values = type.endsWith(")")
        ? type
            .slice(type.indexOf("(") + 1, -1)
            .split("|")
            .map(trim)
        : [];
      if (new Set(values).size < values.length) this.invalid.push(`lists a value of \`${name}\` twice`);
      const known = this.#knowsEntitiesIn(literal ?? "");
      if (known === false || (known === null && !this.isExternal && !this.hasParameters)) return null;
      const fits =
        values.length === 0 || !literal || values.includes(trim(withCharacters(literal.slice(1, -1))));
      if (!fits) this.invalid.push(`gives \`${name}\` a default that is none of its values`);
      if (known === null) list += ` ${name} ${type} #IMPLIED`;
      else list += fits ? text : ` ${name} NMTOKEN ${presence}`;
    }
    if (!this.#take("close")) return null;
    if (this.#skipping) return "";
    this.listed.add(element);
    return `${list}>`;
  }

  /** Whether all that a default value refers to can stand in it. Null if some entity is not declared so far. */
  #knowsEntitiesIn(value: string): boolean | null {
    const texts = new Set([value]);
    for (const text of texts) {
      for (const [, name] of text.matchAll(/&([^#&;]+);/g)) {
        if (PREDEFINED.test(name)) continue;
        const replacement = this.#entities.get(name);
        if (replacement === undefined) return null;
        if (replacement === null || replacement.includes("<")) return false;
        this.#charge(replacement.length);
        texts.add(replacement);
      }
    }
    return true;
  }
}

function trim(text: string): string {
  return text.replace(/^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g, "");
}

function withCharacters(literal: string): string {
  return literal.replace(CHARACTER_REFERENCE, (_, digits: string) => {
    const code = Number(`0${digits}`);
    return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : "\0";
  });
}

function hasBareAmpersand(literal = ""): boolean {
  for (const [, name] of literal.matchAll(/&(?!#\d+;|#x[\da-fA-F]+;)(?:([^&;]*);)?/g))
    if (!isXMLName(name ?? "")) return true;
  return false;
}

function hasSoundReferences(declaration: string): boolean {
  return !declaration.includes("&#") || isXMLText(withCharacters(declaration));
}
