// Reads a tag that can hold template code: in its name, between its attributes, and in their names and values.

import { lowerAscii } from "../../dtd/naming.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import { isSpace, normalizeCharacters, normalizeName } from "../input/characters.js";
import { replaceReferences } from "../tokenizer/references.js";
import { type AttributeSpan, readTagAt, type SourceTag } from "../tokenizer/tag.js";
import { TemplateAttributes } from "./attributes.js";
import { CodeReader } from "./code-reader.js";
import { type Code, combine, type Effect, effectOf } from "./effects.js";

export interface TemplateSpan extends AttributeSpan {
  /** Whether the attribute, or where it ends, depends on the branch that is taken. */
  readonly conditional: boolean;
  /** The code in its name and value. */
  readonly codes: readonly Code[];
}

export interface TemplateTag extends SourceTag {
  /** As an element has it: in lower case, unless it is a component's or holds code. */
  readonly name: string;
  readonly attributes: TemplateAttributes;
  readonly spans: readonly TemplateSpan[];
  readonly codes: readonly Code[];
  /** The code that stands between the attributes. */
  readonly loose: readonly Code[];
  /** The effect of all its code, which is `""` unless a block reaches out of the tag. */
  readonly effect: Effect;
}

/** Reads the tag at `start`, or gives null if the source ends first. */
export function scanTag(reader: CodeReader, start: number, grammar: Grammar): TemplateTag | null {
  return new TagReader(reader, grammar).read(start);
}

/** Reads a whole tag again, under a DTD for templates. Null under any other, and if the tag is cut short. */
export function templateTagOf(text: string, grammar: Grammar): TemplateTag | null {
  return grammar.language && scanTag(new CodeReader(grammar.language, text, true), 0, grammar);
}

/** Reads again the whole of a tag that a parse found to be an element of `type`. */
export function readHTMLTag(text: string, type: ElementType): SourceTag {
  const tag = templateTagOf(text, type.grammar);
  if (tag === null) return readTagAt(text, 0, type);
  const { space } = type;
  if (space === null || type.grammar.language?.keepsCase) return tag;
  tag.attributes.spellAs(space);
  return { ...tag, spans: tag.spans.map((span) => ({ ...span, name: space.attributeName(span.name) })) };
}

const JOINS_NAME = /[-_:.=]/;

class TagReader {
  readonly #source: string;
  readonly #codes: Code[] = [];
  #effect: Effect = "";
  #at = 0;
  readonly #reader: CodeReader;
  readonly #grammar: Grammar;

  constructor(reader: CodeReader, grammar: Grammar) {
    this.#reader = reader;
    this.#grammar = grammar;
    this.#source = reader.source;
  }

  read(start: number): TemplateTag | null {
    const source = this.#source;
    const codes = this.#codes;
    this.#at = start + (source[start + 1] === "/" ? 2 : 1);
    const name = this.#readTagName();
    const nameEnd = this.#at;
    const spans: TemplateSpan[] = [];
    const loose: Code[] = [];
    let selfClosing = false;
    while (this.#at < source.length && !this.#reader.waits) {
      const code = this.#code();
      const character = source[this.#at];
      if (code === null && character === ">") {
        const end = this.#at + 1;
        const attributes = this.#attributesOf(spans, source.slice(nameEnd, end - 1), loose);
        return { name, nameEnd, spans, attributes, codes, loose, effect: this.#effect, selfClosing, end };
      }
      selfClosing = code === null && character === "/";
      if (code !== null && !this.#isInName(code, "")) loose.push(this.#take(code));
      else if (selfClosing || (code === null && this.#isAtSpace)) this.#at++;
      else spans.push(this.#readAttribute());
    }
    return null;
  }

  /** Code goes on a name that is not yet whole, as in `<h{{ level }}>`. After a known name it adds attributes. */
  #readTagName(): string {
    const source = this.#source;
    const reader = this.#reader;
    const start = this.#at;
    while (this.#at < source.length) {
      const code = this.#code();
      if (code === null && (this.#isAtSpace || "/>".includes(source[this.#at]))) break;
      if (code === null) this.#at++;
      else if (this.#codes.length === 0 && this.#isWholeName(source.slice(start, this.#at))) break;
      else if (this.#effect === "" && this.#codes.length > 0 && effectOf(code) !== "") break;
      else this.#take(code);
    }
    const name = source.slice(start, this.#at);
    const isKept = this.#codes.length > 0 || reader.language.isComponent(name);
    return isKept ? name : normalizeName(name);
  }

  #isWholeName(name: string): boolean {
    if (name === "" || JOINS_NAME.test(name.slice(-1))) return false;
    return (
      name.includes("-") || this.#reader.language.isComponent(name) || !!this.#grammar.dtd.getElement(name)
    );
  }

  /** Whether code is a part of an attribute's name, as in `data-{{ key }}` and `{{ key }}=1`. */
  #isInName(code: Code, before: string): boolean {
    return JOINS_NAME.test(before + (this.#source[code.end] ?? "")) && effectOf(code) === "";
  }

  #readAttribute(): TemplateSpan {
    const source = this.#source;
    const codes = this.#codes;
    const start = this.#at;
    const first = codes.length;
    const inBranch = this.#effect !== "";
    while (this.#at < source.length) {
      const code = this.#code();
      if (code !== null && this.#isInName(code, this.#at > start ? source[this.#at - 1] : ""))
        this.#take(code);
      else if (this.#at === start) this.#at++;
      else if (code !== null || this.#isAtSpace || "/>=".includes(source[this.#at])) break;
      else this.#at++;
    }
    const nameEnd = this.#at;
    const written = source.slice(start, nameEnd);
    const name = codes.length > first || this.#reader.language.keepsCase ? written : normalizeName(written);
    const value = this.#readValue() ?? { valueStart: -1, valueEnd: -1, quote: "" };
    if (value.valueStart < 0) this.#at = nameEnd;
    const own = codes.slice(first);
    const effects = own.map((code) => effectOf(code));
    const isCut = (value.quote === "" ? effects.join("") : effects.reduce(combine, "")) !== "";
    return { name, start, nameEnd, ...value, end: this.#at, codes: own, conditional: inBranch || isCut };
  }

  #readValue(): Pick<AttributeSpan, "valueStart" | "valueEnd" | "quote"> | null {
    const source = this.#source;
    const reader = this.#reader;
    while (this.#isAtSpace) this.#at++;
    if (source[this.#at] !== "=") return null;
    do this.#at++;
    while (this.#isAtSpace);
    const quote = source[this.#at];
    if (quote !== '"' && quote !== "'") return this.#readBareValue();
    const valueStart = ++this.#at;
    for (let close = -1; ; ) {
      if (close < this.#at) close = source.indexOf(quote, this.#at);
      if (close < 0) close = source.length;
      const code = reader.next(this.#at, close, "tags");
      if (code !== null) this.#take(code);
      else {
        this.#at = close + 1;
        return { valueStart, valueEnd: close, quote };
      }
    }
  }

  /** A value without quotes ends where a block around it does. A block that it begins with can hold spaces. */
  #readBareValue(): Pick<AttributeSpan, "valueStart" | "valueEnd" | "quote"> {
    const source = this.#source;
    const valueStart = this.#at;
    let own = "";
    let takesSpaces = false;
    while (this.#at < source.length) {
      const code = this.#code();
      if (code === null) {
        if (source[this.#at] === ">" || (this.#isAtSpace && !(takesSpaces && own !== ""))) break;
        if (source.startsWith("/>", this.#at) && this.#codes.at(-1)?.end === this.#at) break;
        this.#at++;
        continue;
      }
      own = combine(own, effectOf(code));
      if (/^[|)]/.test(own)) break;
      takesSpaces ||= this.#at === valueStart;
      this.#take(code);
    }
    return { valueStart, valueEnd: this.#at, quote: "" };
  }

  #attributesOf(spans: readonly TemplateSpan[], written: string, loose: Code[]): TemplateAttributes {
    const values = new Map<string, string | null>();
    const seen = new Set<string>();
    const unsure = new Set<string>();
    for (const span of spans) {
      if (seen.has(lowerAscii(span.name))) continue;
      seen.add(lowerAscii(span.name));
      values.set(span.name, span.valueStart < 0 ? null : this.#valueOf(span));
      if (span.conditional || span.codes.length > 0) unsure.add(span.name);
    }
    const isOpen = loose.length > 0 || spans.some(({ codes, nameEnd }) => codes[0]?.start < nameEnd);
    const { keepsCase } = this.#reader.language;
    return new TemplateAttributes(values, { written, keepsCase, unsure, isOpen });
  }

  #valueOf({ valueStart, valueEnd, codes }: TemplateSpan): string {
    const source = this.#source;
    const decode = (start: number, end: number): string =>
      replaceReferences(normalizeCharacters(source.slice(start, end)), this.#grammar.dtd, true);
    let value = "";
    let done = valueStart;
    for (const { start, end } of codes) {
      if (start < valueStart) continue;
      value += decode(done, start) + source.slice(start, end);
      done = end;
    }
    return value + decode(done, valueEnd);
  }

  get #isAtSpace(): boolean {
    return isSpace(this.#source.charCodeAt(this.#at));
  }

  #code(): Code | null {
    return this.#reader.at(this.#at, "tags");
  }

  #take(code: Code): Code {
    this.#codes.push(code);
    this.#effect = combine(this.#effect, effectOf(code));
    this.#at = code.end;
    return code;
  }
}
