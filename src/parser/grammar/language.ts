import type { DTD } from "../../dtd/dtd.js";
import { anyOf, isExpression, patternOf, textOfWord } from "../../dtd/patterns.js";
import type { Rule, RuleName } from "../../dtd/rules.js";
import { traitsOf } from "../../dtd/syntax.js";
import { CODE_PLACES, CodeKind, type CodePlace } from "./code-kind.js";

const DEFINING: readonly RuleName[] = ["delimiters", "components", "self-closing", "keeps-case"];

/** What a DTD says of a template language: its kinds of code, and its components. See `docs/templates.md`. */
export class Language {
  readonly kinds: Readonly<Record<CodePlace, readonly CodeKind[]>>;
  /** For each place, a pattern that matches at least wherever code begins. */
  readonly openers: Readonly<Record<CodePlace, RegExp>>;
  /** For each place, a pattern for the characters that must be escaped for text to stay text. */
  readonly reserved: Readonly<Record<CodePlace, RegExp>>;
  /** Matches the code that ends any verbatim block. */
  readonly verbatimEnds: RegExp;
  /** Whether some of its blocks are paired by their names. */
  readonly pairsBlocks: boolean;
  readonly selfClosing: boolean;
  readonly keepsCase: boolean;
  /** The attributes that tie an element to the one before it, and those of which that one needs one. */
  readonly follows: readonly Rule[];
  readonly #bindings: readonly Rule[];
  readonly #componentNames: readonly string[];
  readonly #componentPatterns: readonly RegExp[];
  readonly #dtd: DTD;

  private constructor(dtd: DTD) {
    this.#dtd = dtd;
    const all = (name: RuleName): Rule[] => dtd.rules.filter((rule) => rule.name === name);
    const subjects = (name: RuleName): string[] => all(name).flatMap((rule) => rule.subjects);
    // A later declaration of a kind replaces an earlier one.
    const delimiters = new Map(all("delimiters").map(({ subjects, values }) => [subjects[0], values]));
    const kinds = [...delimiters].flatMap(([name, [open, close]]) =>
      open === undefined ? [] : [new CodeKind(name, open, close, dtd.rules)],
    );
    this.kinds = byPlace((place) => kinds.filter(({ places }) => places.includes(place)));
    const opening = (place: CodePlace): string[] => this.kinds[place].map(({ openWord }) => openWord);
    this.openers = byPlace((place) => new RegExp(anyOf(opening(place)), "gis"));
    const reserved = (place: CodePlace): string[] =>
      all("code-reserved").flatMap(({ subjects, values }) =>
        (values.length === 0 ? this.kinds[place].length > 0 : values.includes(place)) ? subjects : [],
      );
    this.reserved = byPlace(
      (place) => new RegExp(`(?=${anyOf([...opening(place), ...reserved(place)])}).`, "gis"),
    );
    const ends = kinds.flatMap(({ verbatim, close }) => (verbatim ? (close ?? []) : []));
    this.verbatimEnds = new RegExp(`^(?:${anyOf(ends).replaceAll("\\1", ".+")})$`, "is");
    this.pairsBlocks = kinds.some(({ pairs }) => pairs.length > 0);
    this.selfClosing = all("self-closing").length > 0;
    this.keepsCase = all("keeps-case").length > 0;
    this.follows = all("follows");
    this.#bindings = all("binding");
    this.#componentNames = subjects("components").filter((word) => !isExpression(word));
    this.#componentPatterns = subjects("components")
      .filter(isExpression)
      .map((word) => patternOf(word, ""));
  }

  /** Null if the DTD is for no template language. */
  static of(dtd: DTD): Language | null {
    const defines = dtd.rules.some(({ name }) => DEFINING.includes(name));
    return defines && traitsOf(dtd).tokenizer === "html" ? new Language(dtd) : null;
  }

  /** Whether a tag that is written with this name is a component's. A pattern leaves declared elements alone. */
  isComponent(name: string): boolean {
    if (this.#componentNames.includes(name)) return true;
    return (
      this.#componentPatterns.some((pattern) => pattern.test(name)) &&
      this.#dtd.tables.element(name) === undefined
    );
  }

  /** The spellings by which code sets an attribute, as `:href` does for `href`. */
  bindingsOf(attribute: string): string[] {
    return this.#bindings
      .filter(({ values }) => !values.includes(attribute))
      .flatMap(({ subjects }) => subjects.map((word) => textOfWord(word).replace("*", () => attribute)));
  }

  /** The kind whose opening delimiter is the longest at this offset, and that match. */
  openingAt(source: string, at: number, place: CodePlace): [CodeKind, RegExpExecArray] | null {
    let longest: [CodeKind, RegExpExecArray] | null = null;
    for (const kind of this.kinds[place]) {
      kind.open.lastIndex = at;
      const match = kind.open.exec(source);
      if (match !== null && match[0].length > (longest?.[1][0].length ?? 0)) longest = [kind, match];
    }
    return longest;
  }

  /** How many characters of this text the engine would take for the start of a delimiter. */
  countReserved(text: string, place: CodePlace): number {
    return text.match(this.reserved[place])?.length ?? 0;
  }

  /** The kinds of code that something in this text would open, whether it is closed or not. */
  kindsOpenedIn(text: string, place: CodePlace): CodeKind[] {
    const candidates = [...text.matchAll(new RegExp(this.reserved[place]))];
    return candidates.flatMap(({ index }) => this.openingAt(text, index, place)?.[0] ?? []);
  }
}

function byPlace<Value>(make: (place: CodePlace) => Value): Record<CodePlace, Value> {
  return Object.fromEntries(CODE_PLACES.map((place) => [place, make(place)])) as Record<CodePlace, Value>;
}
