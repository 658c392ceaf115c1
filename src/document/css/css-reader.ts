// Reads CSS as "CSS Syntax Level 3" says, which is what decides where a browser picks up again after a fault.
import { type CSSToken, tokenize } from "../query/css-tokens.js";

/** A property and its value, as written. */
export interface Property {
  /** In lower case, unless it is a custom property. */
  readonly property: string;
  readonly value: string;
  readonly important: boolean;
}

/** A style rule, or an at-rule if it has a `keyword`. Its content is read only when asked for. */
export interface Statement {
  readonly keyword: string | null;
  readonly prelude: string;
  /** The first string or URL of the prelude, and what follows that. */
  readonly link: () => { readonly href: string; readonly rest: string } | null;
  /** `null` if it ends in a semicolon. Only within a style rule can the items be properties. */
  readonly content: ((inStyleRule: boolean) => Item[]) | null;
}

export type Item = Property | Statement;

const CLOSERS: ReadonlyMap<string, string> = new Map([
  ["{", "}"],
  ["[", "]"],
  ["(", ")"],
  ["function", ")"],
]);

const BETWEEN_ITEMS = /^(?:space|<!--|-->)$/;

export function readSheet(css: string): Item[] {
  return new Reader(css).all(false);
}

/** Reads the value of a `style` attribute. */
export function readProperties(css: string): Property[] {
  return new Reader(css).all(true).filter((item) => "property" in item);
}

class Reader {
  readonly #tokens: CSSToken[];
  /** For each opening bracket, where it is closed; past the end if it never is. */
  readonly #closers = new Map<number, number>();

  constructor(css: string) {
    this.#tokens = tokenize(css).filter(({ type }) => type !== "comment");
    const open: number[] = [];
    for (const [index, { type }] of this.#tokens.entries()) {
      const innermost = open.at(-1) ?? -1;
      if (CLOSERS.has(type)) {
        open.push(index);
        this.#closers.set(index, this.#tokens.length);
      } else if (type === CLOSERS.get(this.#typeAt(innermost))) {
        open.pop();
        this.#closers.set(innermost, index);
      }
    }
  }

  all(inStyleRule: boolean): Item[] {
    return this.#items(0, this.#tokens.length, inStyleRule);
  }

  #items(start: number, end: number, inStyleRule: boolean): Item[] {
    const items: Item[] = [];
    for (let at = start; at < end; at++) {
      if (BETWEEN_ITEMS.test(this.#typeAt(at))) continue;
      const isAtRule = this.#typeAt(at) === "at-keyword";
      let stop = this.#find(at, end, "{", inStyleRule || isAtRule ? ";" : "");
      const custom = inStyleRule && this.#nameAt(at).startsWith("--") && !isAtRule;
      if (custom) stop = this.#find(stop, end, ";");
      const hasBlock = stop < end && this.#typeAt(stop) === "{";
      if (hasBlock || isAtRule) items.push(this.#statement(at, stop, isAtRule, hasBlock));
      else if (inStyleRule) items.push(...this.#property(at, stop, custom));
      at = this.#closers.get(stop) ?? stop;
    }
    return items;
  }

  #statement(start: number, stop: number, isAtRule: boolean, hasBlock: boolean): Statement {
    const close = this.#closers.get(stop) ?? stop;
    return {
      keyword: isAtRule ? this.#nameAt(start).toLowerCase() : null,
      prelude: this.#text(isAtRule ? start + 1 : start, stop),
      link: () => this.#link(this.#skipSpace(start + 1), stop),
      content: hasBlock ? (inStyleRule) => this.#items(stop + 1, close, inStyleRule) : null,
    };
  }

  /** One property, or none if the tokens are broken. */
  #property(start: number, end: number, custom: boolean): Property[] {
    const colon = this.#skipSpace(start + 1);
    if (this.#typeAt(start) !== "name" || colon >= end || this.#typeAt(colon) !== ":") return [];
    if (this.#find(colon, end, "bad-string", "bad-url", ...CLOSERS.values()) < end) return [];
    const written = this.#text(colon + 1, end);
    const value = written.replace(/!\s*important$/i, "").trimEnd();
    if ((value === "" && !custom) || /!\s*\w*$/.test(value)) return [];
    const name = this.#nameAt(start);
    return [{ property: custom ? name : name.toLowerCase(), value, important: value !== written }];
  }

  #link(start: number, end: number): { href: string; rest: string } | null {
    const wrapped = this.#typeAt(start) === "function" && this.#nameAt(start).toLowerCase() === "url";
    const at = wrapped ? this.#skipSpace(start + 1) : start;
    if (at >= end || !/^(?:string|url)$/.test(this.#typeAt(at))) return null;
    return { href: this.#nameAt(at), rest: this.#text((this.#closers.get(start) ?? start) + 1, end) };
  }

  /** The first token of one of the types that is not inside brackets, or `end`. */
  #find(start: number, end: number, ...types: string[]): number {
    let at = start;
    while (at < end && !types.includes(this.#typeAt(at))) at = (this.#closers.get(at) ?? at) + 1;
    return Math.min(at, end);
  }

  #skipSpace(start: number): number {
    let at = start;
    while (this.#typeAt(at) === "space") at++;
    return at;
  }

  #typeAt(index: number): string {
    return this.#tokens[index]?.type ?? "";
  }

  /** What a name, string or URL stands for, with its escapes read. */
  #nameAt(index: number): string {
    return this.#tokens[index]?.value ?? "";
  }

  /** The source without comments, and with each span of white space as one space. */
  #text(start: number, end: number): string {
    let text = "";
    for (let at = start; at < end; at++) {
      if (this.#typeAt(at) !== "space") text += this.#tokens[at].text;
      else if (this.#typeAt(at - 1) !== "space") text += " ";
    }
    return text.trim();
  }
}
