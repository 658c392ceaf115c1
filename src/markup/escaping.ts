import type { DTD } from "../dtd/dtd.js";
import { type SyntaxTraits, traitsOf } from "../dtd/syntax.js";
import { UsageError } from "../errors.js";
import { type CodePlace, grammarOf, type Language } from "../parser/internal.js";

const NAMES: Readonly<Record<string, string>> = {
  "&": "amp",
  "<": "lt",
  ">": "gt",
  '"': "quot",
  "\u00a0": "nbsp",
};

export interface EscaperOptions {
  readonly syntax: SyntaxTraits;
  /** Whether a character's usual name, such as `amp`, can be used. If not, the reference is a number. */
  readonly hasName: (name: string, character: string) => boolean;
  /** More characters to escape, although they would be read rightly. */
  readonly alsoEscapes?: string;
  /** Leave carriage returns bare, as a browser's serializer does. They then read back as line feeds. */
  readonly leavesReturns?: boolean;
  /** A template language, whose delimiters must be escaped too. */
  readonly language?: Language | null;
}

/**
 * Writes the characters that a syntax would misread as references. Edits, formats and the builder all use it.
 * A `<` is escaped in values too: a browser that runs scripts reads `noscript` as text, which it could end.
 */
export class Escaper {
  readonly #inText: RegExp;
  readonly #inDoubleQuotes: RegExp;
  readonly #inSingleQuotes: RegExp;
  readonly #references = new Map<string, string>();
  readonly #options: EscaperOptions;

  constructor(options: EscaperOptions) {
    this.#options = options;
    const { syntax, alsoEscapes = "", leavesReturns } = options;
    const always = `&<>${leavesReturns ? "" : "\r"}${alsoEscapes}`;
    const inValue = always + (syntax.normalizesValues ? "\t\n" : "");
    this.#inText = new RegExp(`[${always}]${syntax.dropsEdgeLineEnds ? "|^\n|\n$" : ""}`, "g");
    this.#inDoubleQuotes = new RegExp(`[${inValue}"]`, "g");
    this.#inSingleQuotes = new RegExp(`[${inValue}']`, "g");
  }

  text(text: string): string {
    return this.defuse(this.escape(text, this.#inText), "text");
  }

  /** For a value that will stand between these quotes. */
  value(value: string, quote: '"' | "'" = '"'): string {
    return this.defuse(
      this.escape(value, quote === '"' ? this.#inDoubleQuotes : this.#inSingleQuotes),
      "tags",
    );
  }

  /** Escaped text, with a reference for the first character of whatever a template's engine would take for code. */
  defuse(escaped: string, place: CodePlace): string {
    const { language } = this.#options;
    if (!language) return escaped;
    if (language.kindsOpenedIn(escaped, place).some(({ unescapable }) => unescapable))
      throw textAsCode("the language has no way to escape it; write it as code");
    return escaped.replace(language.reserved[place], (character) => this.referenceTo(character));
  }

  referenceTo(character: string): string {
    const name: string | undefined = NAMES[character];
    if (name === undefined) return `&#${character.codePointAt(0)};`;
    let reference = this.#references.get(character);
    if (reference === undefined) {
      reference = this.#options.hasName(name, character) ? `&${name};` : `&#${character.charCodeAt(0)};`;
      this.#references.set(character, reference);
    }
    return reference;
  }

  protected escape(text: string, special: RegExp): string {
    // Most text has nothing to escape, and `test` finds that out without making an object.
    let escaped = "";
    let copied = 0;
    special.lastIndex = 0;
    while (special.test(text)) {
      const at = special.lastIndex - 1;
      escaped += text.slice(copied, at) + this.referenceTo(text[at]);
      copied = at + 1;
    }
    return copied === 0 ? text : escaped + text.slice(copied);
  }
}

const escapers = new WeakMap<DTD, Escaper>();

/** The escaper for text and values that go into a document of this DTD. */
export function escaperOf(dtd: DTD): Escaper {
  let escaper = escapers.get(dtd);
  if (escaper === undefined) {
    const hasName = (name: string, character: string): boolean => dtd.getEntity(name)?.text === character;
    escaper = new Escaper({ syntax: traitsOf(dtd), hasName, language: grammarOf(dtd).language });
    escapers.set(dtd, escaper);
  }
  return escaper;
}

export function textAsCode(why: string): UsageError {
  return new UsageError("inexpressible-edit", `this text would be read as template code, and ${why}`);
}
