import { readSelectors } from "./reader.js";
import type { Selector } from "./tokens.js";

/** Simple selectors that apply to one element, and the combinator before them. */
export interface Compound {
  readonly combinator: Combinator | null;
  readonly parts: Selector[];
}

export type Combinator = "descendant" | "child" | "sibling" | "adjacent";

/** Escapes, strings, comments, attribute tests and text arguments: the places where any character may stand. */
export const FREE_TEXT =
  /\\[\s\S]|"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'|\/\*[\s\S]*?\*\/|(?<=:i?contains\()[^"')][^)]*/gi;
const STRAY = /[^\w\s\u0080-\uffff.#:*|,>+~()-]|[.#](?![\w\u0080-\uffff-])|:(?!:?[\w-])/;

/** Matching recurses on a selector's combinators and parentheses, though never on the document. */
const DEEPEST = 500;

/** The error is a `RangeError`, because `:is()` forgives faults of syntax but must not hide this one. */
export function checkDepth(depth: number): void {
  if (depth > DEEPEST) throw new RangeError(`it is more than ${DEEPEST} steps deep`);
}

/** Parses a selector list. A stray sign is named first, since it is most often a typo. */
export function parseSelectors(text: string): Selector[][] {
  if (/^[ \t\n\f\r]*$/.test(text)) throw new SyntaxError("it is empty");
  const bare = text.replace(FREE_TEXT, "_").replace(/\[[^\]]*\]/g, "_");
  const stray = STRAY.exec(bare);
  if (stray !== null) throw new SyntaxError(`"${stray[0]}" is out of place`);
  return readSelectors(text);
}

/** Cuts a selector at its combinators. Only a relative selector, as in `:has()`, may begin with one. */
export function compoundsOf(tokens: readonly Selector[], relative: boolean): Compound[] {
  const compounds: Compound[] = [{ combinator: null, parts: [] }];
  for (const token of tokens) {
    const { parts } = compounds[compounds.length - 1];
    const type: string = token.type;
    if (isCombinator(type)) compounds.push({ combinator: type, parts: [] });
    else if (parts.length > 0 && (token.type === "tag" || token.type === "universal")) {
      throw new SyntaxError("an element's name must come first");
    } else parts.push(token);
  }
  if (compounds[compounds.length - 1].parts.length === 0) throw new SyntaxError("it ends with a combinator");
  if (compounds[0].parts.length > 0) return compounds;
  if (!relative) throw new SyntaxError('it begins with a combinator; put ":scope" before that');
  return compounds.slice(1);
}

function isCombinator(type: string): type is Combinator {
  return type === "descendant" || type === "child" || type === "sibling" || type === "adjacent";
}

/** The argument of `:nth-child()` and its like. */
export interface Nth {
  readonly accepts: (position: number) => boolean;
  readonly of: Selector[][] | null;
}

const NTH = /^(?:([+-]?)(\d*)n(?:\s*([+-])\s*(\d+))?|([+-]?\d+))(?:\s+of\b(.+))?$/is;

export function parseNth(argument: string): Nth {
  const formula = argument.trim().replace(/^odd/i, "2n+1").replace(/^even/i, "2n");
  const match = NTH.exec(formula);
  if (match === null) throw new SyntaxError(`"${argument}" is not of the form an+b`);
  const [, stepSign, stepDigits, sign = "", digits = "0", only, of] = match;
  const step = only === undefined ? Number(stepSign + (stepDigits || "1")) : 0;
  const first = Number(only ?? sign + digits);
  return {
    accepts: (position) => {
      const distance = position - first;
      return distance === 0 || (distance * step > 0 && distance % step === 0);
    },
    of: of === undefined ? null : parseSelectors(of),
  };
}

const CLASS = 2 ** 16;
const ID = 2 ** 32;

/** The specificity of a selector as one number, which orders as the three counts do. */
export function specificityOf(tokens: readonly Selector[]): number {
  return tokens.reduce((sum, token) => sum + weightOf(token), 0);
}

function weightOf(token: Selector): number {
  if (token.type === "tag" || token.type === "pseudo-element") return 1;
  if (token.type === "attribute") return shorthandOf(token)?.startsWith("#") ? ID : CLASS;
  if (token.type !== "pseudo" || token.name === "where") return 0;
  if (Array.isArray(token.data)) return greatest(token.data);
  return CLASS + (token.name.startsWith("nth-") ? greatest(parseNth(token.data ?? "").of ?? []) : 0);
}

function greatest(list: readonly Selector[][]): number {
  return list.reduce((most, tokens) => Math.max(most, specificityOf(tokens)), 0);
}

/** `#id` or `.class`, if the token was written so. */
export function shorthandOf(token: Selector): string | null {
  if (token.type !== "attribute" || token.ignoreCase !== "quirks") return null;
  return (token.name === "id" ? "#" : ".") + token.value;
}

/**
 * We throw a `SyntaxError` for a bad selector. Too much nesting overflows the stack, which is a `RangeError`, or in
 * Firefox an `InternalError`. Anything else is not the selector's fault.
 */
export function blamesSelector(error: unknown): error is Error {
  return error instanceof Error && /^(?:Syntax|Range|Internal)Error$/.test(error.name);
}
