import { anyOf, patternOf, quotePattern, sourceOfWord, textOfWord } from "../../dtd/patterns.js";
import type { Rule, RuleName } from "../../dtd/rules.js";

/** Where code can stand. "text" includes that of a `title`, and "scripts" all other text that holds no markup. */
export type CodePlace = "text" | "tags" | "scripts" | "comments";

export const CODE_PLACES: readonly CodePlace[] = ["text", "tags", "scripts", "comments"];

/** An opening pattern, and the word for what closes it. */
export interface Enclosure {
  /** Sticky. */
  readonly open: RegExp;
  readonly close: string | undefined;
}

/** One kind of template code, such as `{{ }}`, with all that the rules of `docs/templates.md` say of it. */
export class CodeKind implements Enclosure {
  readonly open: RegExp;
  readonly close: string | undefined;
  readonly places: readonly string[];
  /** Each opens a string, which ends at the next of its last character that has no backslash before it. */
  readonly quotes: readonly RegExp[];
  readonly skips: readonly Enclosure[];
  readonly nests: readonly string[];
  /** Finds the places at which a string, a skipped part or a bracket may begin. */
  readonly landmarks: RegExp;
  /** Finds the words that open, continue and close a block, as groups of those names. */
  readonly blockWords: RegExp;
  /** The patterns that capture the name of a block in the code that opens it, and in the code that closes it. */
  readonly pairs: readonly RegExp[];
  readonly endsAnywhere: boolean;
  readonly mayStayOpen: boolean;
  readonly verbatim: boolean;
  readonly overrides: boolean;
  readonly unescapable: boolean;
  readonly #closers = new Map<string, RegExp>();

  constructor(
    name: string,
    readonly openWord: string,
    closeWord: string | undefined,
    rules: readonly Rule[],
  ) {
    const own = (rule: RuleName): Rule[] =>
      rules.filter((each) => each.name === rule && each.subjects.includes(name));
    const words = (rule: RuleName): string[] => own(rule).flatMap(({ values }) => values);
    const is = (rule: RuleName): boolean => own(rule).length > 0;
    // A rule about blocks that has no pattern holds for all code of the kind.
    const group = (rule: RuleName): string =>
      is(rule) && words(rule).length === 0 ? "^" : anyOf(words(rule));
    const skips = own("code-skips").map(({ values }) => values);
    this.open = patternOf(openWord, "y");
    this.close = closeWord;
    this.places = is("code-in") ? words("code-in") : CODE_PLACES;
    this.quotes = words("code-quotes").map((word) => patternOf(word, "y"));
    this.skips = skips.map(([open, close]) => ({ open: patternOf(open, "y"), close }));
    this.nests = words("code-nests").map(textOfWord);
    const starts = [...words("code-quotes"), ...skips.map(([open]) => open), ...words("code-nests")];
    this.landmarks = new RegExp(anyOf([...starts, ...(closeWord === undefined ? [] : [closeWord])]), "gis");
    this.blockWords = new RegExp(
      `(?<continues>${group("code-continues")})|(?<closes>${group("code-closes")})|(?<opens>${group("code-opens")})`,
      "gis",
    );
    this.pairs = words("code-pairs").map((word) => patternOf(word, ""));
    this.endsAnywhere = is("code-ends-anywhere");
    this.mayStayOpen = is("code-unclosed");
    this.verbatim = is("code-verbatim");
    this.overrides = is("code-overrides");
    this.unescapable = is("code-unescapable");
  }

  /** The pattern that closes what `opening` began. A `\1` in the word stands for what that captured. */
  closerFor(word: string, opening: RegExpExecArray, flag: "g" | "y"): RegExp {
    if (word.includes("\\1")) {
      const captured = quotePattern(opening[1] ?? "");
      const source = sourceOfWord(word).replaceAll("\\1", () => captured);
      return patternOf(word, flag, source);
    }
    const closer = this.#closers.get(flag + word) ?? patternOf(word, flag);
    this.#closers.set(flag + word, closer);
    return closer;
  }
}
