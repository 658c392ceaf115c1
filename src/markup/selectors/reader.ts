// https://drafts.csswg.org/selectors-4/#grammar

import { lowerAscii } from "../../dtd/naming.js";
import { NAME, readEscapes } from "./escapes.js";
import type { AttributeSelector, Combinator, Selector } from "./tokens.js";

const sticky = (source: string): RegExp => new RegExp(source, "y");

const SPACE = /[ \t\n\f\r]*/y;
const COMMENTS = /(?:\/\*[\s\S]*?\*\/)*/y;
const GAP = /(?:[ \t\n\f\r]+|\/\*[\s\S]*?\*\/)*/y;
const WORD = sticky(NAME);
/** Templates have attributes such as `:value` and `*ngIf`, so a sign may come first. */
const ATTRIBUTE_WORD = sticky(String.raw`[^#\\{}@(]?${NAME}`);
/** A bare value need not be a name: `[href=/a.html]`. */
const VALUE = /"((?:[^"\\]|\\[\s\S])*)"|'((?:[^'\\]|\\[\s\S])*)'|(?!["'])((?:[^ \t\n\f\r\]\\]|\\[\s\S])*)/y;

const COMBINATORS: Readonly<Record<string, Combinator["type"]>> = {
  ">": "child",
  "~": "sibling",
  "+": "adjacent",
};
const ACTIONS: Readonly<Record<string, AttributeSelector["action"]>> = {
  "=": "equals",
  "~=": "element",
  "^=": "start",
  "$=": "end",
  "*=": "any",
  "!=": "not",
  "|=": "hyphen",
};

/** Reads a selector list, or throws a `SyntaxError`. Whether a pseudo-class exists is for the caller to say. */
export function readSelectors(text: string): Selector[][] {
  const reader = new Reader(text);
  const list = reader.list();
  reader.expect(/$/y, "the end");
  return list;
}

class Reader {
  #at = 0;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  list(): Selector[][] {
    const list = [this.#selector()];
    while (this.#take(/,/y)) list.push(this.#selector());
    return list;
  }

  expect(pattern: RegExp, what: string): string[] {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text);
    if (found !== null) {
      this.#at = pattern.lastIndex;
      return found;
    }
    const rest = this.#text.slice(this.#at);
    throw new SyntaxError(rest === "" ? `${what} is missing at the end` : `expected ${what} at "${rest}"`);
  }

  /** It may begin or end with a combinator, which `compoundsOf` judges. */
  #selector(): Selector[] {
    const tokens: Selector[] = [];
    this.#take(GAP);
    do {
      const combinator = this.#take(/[>~+]/y);
      if (combinator || tokens.length > 0) tokens.push({ type: COMBINATORS[combinator] ?? "descendant" });
      this.#take(GAP);
      if (combinator && this.#sees(/[,)]|$/y)) break;
      do {
        tokens.push(this.#simple());
        this.#take(COMMENTS);
      } while (!this.#sees(/[ \t\n\f\r>~+,)]|$/y));
      this.#take(GAP);
    } while (!this.#sees(/[,)]|$/y));
    return tokens;
  }

  #simple(): Selector {
    const sign = this.#take(/[.#[]|::?/y);
    if (sign === "[") return this.#attribute();
    if (sign === ":" || sign === "::") return this.#pseudo(sign);
    if (sign === "") return this.#element();
    const [name, action] = sign === "." ? (["class", "element"] as const) : (["id", "equals"] as const);
    return { type: "attribute", name, action, value: this.#word(), namespace: null, ignoreCase: "quirks" };
  }

  #element(): Selector {
    const nameOrAny = (): string | null => (this.#take(/\*/y) ? null : this.#word());
    let name = this.#sees(/\|/y) ? "" : nameOrAny();
    let namespace: string | null = null;
    if (this.#take(/\|/y)) [namespace, name] = [name ?? "*", nameOrAny()];
    return name === null ? { type: "universal", namespace } : { type: "tag", name, namespace };
  }

  #attribute(): Selector {
    this.#take(SPACE);
    const prefix = this.#take(/\*?\|/y);
    let namespace = prefix === "*|" ? "*" : null;
    let name = this.#word(ATTRIBUTE_WORD);
    if (prefix === "" && this.#take(/\|(?!=)/y)) [namespace, name] = [name, this.#word(ATTRIBUTE_WORD)];
    while (this.#take(/:/y)) name += `:${this.#word(ATTRIBUTE_WORD)}`;
    this.#take(SPACE);
    const action = ACTIONS[this.#take(/[~^$*!|]?=/y)] ?? "exists";
    let value = "";
    let ignoreCase: boolean | null = null;
    if (action !== "exists") {
      this.#take(SPACE);
      const [, double, single, bare] = this.expect(VALUE, "a value with both its quotes");
      value = readEscapes(double ?? single ?? bare);
      this.#take(SPACE);
      const flag = lowerAscii(this.#take(/[iIsS]/y));
      if (flag !== "") ignoreCase = flag === "i";
      this.#take(SPACE);
    }
    this.expect(/]/y, '"]"');
    return { type: "attribute", name, action, value, namespace, ignoreCase };
  }

  #pseudo(sign: string): Selector {
    const name = lowerAscii(this.#word());
    if (sign === "::") {
      return {
        type: "pseudo-element",
        name,
        data: this.#take(/\(/y) ? readEscapes(this.#argument(false)) : null,
      };
    }
    if (/^(?:before|after|first-line|first-letter)$/.test(name))
      return { type: "pseudo-element", name, data: null };
    return { type: "pseudo", name, data: this.#take(/\(/y) ? this.#argumentOf(name) : null };
  }

  #argumentOf(name: string): Selector[][] | string {
    if (/^(?:has|not|matches|is|where|host|host-context)$/.test(name)) {
      const list = this.list();
      this.expect(/\)/y, '")"');
      return list;
    }
    // These may hold selectors, which are read later.
    if (/^(?:nth-|-webkit-any$)/.test(name)) return this.#argument(true);
    const text = readEscapes(this.#argument(false));
    // As in cheerio, a text has its escapes read twice.
    return /^i?contains$/.test(name) ? readEscapes(text.replace(/^(["'])(.*)\1$/s, "$2")) : text;
  }

  /** The text up to the matching bracket. A quote begins no string in `:contains(don't)`. */
  #argument(hasStrings: boolean): string {
    const start = this.#at;
    for (let depth = 1; depth > 0; ) {
      while (hasStrings && this.#sees(/["']/y)) this.expect(VALUE, "a string with both its quotes");
      const [piece] = this.expect(/\\?[\s\S]/y, '")"');
      if (piece === "(" || piece === ")") depth += piece === "(" ? 1 : -1;
    }
    return this.#text.slice(start, this.#at - 1);
  }

  #word(pattern = WORD): string {
    return readEscapes(this.expect(pattern, "a name")[0]);
  }

  #take(pattern: RegExp): string {
    const start = this.#at;
    if (this.#sees(pattern)) this.#at = pattern.lastIndex;
    return this.#text.slice(start, this.#at);
  }

  #sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    return pattern.test(this.#text);
  }
}
