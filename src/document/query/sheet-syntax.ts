// A query may use extensions and loose spellings. In a style sheet, they make a browser drop the rule.

import { parseNth, parseSelectors } from "../../markup/selectors/syntax.js";
import type { PseudoElement, PseudoSelector, Selector } from "../../markup/selectors/tokens.js";
import { wordsOf } from "../model/html.js";
import { type CSSToken, tokenize } from "./css-tokens.js";
import { pseudoClass } from "./pseudo-classes.js";

/** Those with a bracket take an argument. A browser also takes any name that begins with `-webkit-`. */
const PSEUDO_ELEMENTS = new Set(
  wordsOf(`after backdrop before checkmark column cue cue( details-content file-selector-button first-letter
    first-line grammar-error highlight( interest-button marker part( permission-icon picker( picker-icon
    placeholder scroll-button( scroll-marker scroll-marker-group search-text select-listbox selection slotted(
    spelling-error target-text view-transition view-transition-group( view-transition-group-children(
    view-transition-image-pair( view-transition-new( view-transition-old(
    -internal-media-controls-overlay-cast-button`),
);

/** The pseudo-elements that have few or no states, each with what may follow it. */
const FOLLOWERS: readonly [RegExp, RegExp][] = [
  [/^(?:before|after)$/, /^(?:marker|is|where)$/],
  [/^selection$/, /^(?:window-inactive|is|where)$/],
  [/^(?:first-l.*|marker|placeholder|backdrop)$/, /^(?:is|where)$/],
];

const NAME = /^\s*(?:--|-?[a-z_\u0080-\uffff])[\w\u0080-\uffff-]*\s*$/i;

/** Throws unless a browser would take the selector list. `inside` names the pseudo-classes around it. */
export function checkForSheet(text: string, inside: readonly string[]): void {
  const shape = tokenize(text).map(shapeOf).join("");
  const rest = shape
    .replace(/N[n?+\- ]*/g, "")
    .replaceAll("o", "n")
    .replace(/\[ *(?:[n*]?\|)?n *(?:[~|^$*]?= *[ns] *n? *)?\]|\.n/g, "");
  if (/[[.?]/.test(rest)) throw new SyntaxError("a name or a value is misspelled");
  checkList(parseSelectors(text), inside);
}

/** One character for a token: `n` for a name, `s` a string, `N` and `o` around an+b, `?` a misfit. */
function shapeOf({ type, text }: CSSToken): string {
  if (type === "name") return text === "of" ? "o" : "n";
  if (type === "string") return "s";
  if (type === "function") return /^nth-/i.test(text) ? "N" : "(";
  if (type === "id") return "#";
  if (type === "space") return " ";
  return text.length <= 1 && !/\d/.test(text) ? text : "?";
}

function checkList(list: readonly Selector[][], inside: readonly string[]): void {
  for (const tokens of list) {
    let last: PseudoElement | null = null;
    for (const token of tokens) {
      if (!(last === null || mayFollow(last, token)) || !isKnown(token, inside)) {
        throw new SyntaxError("a browser does not take it");
      }
      if (token.type === "pseudo-element") last = token;
      if (token.type === "pseudo") checkList(argumentOf(token), [...inside, token.name]);
    }
  }
}

function argumentOf({ name, data }: PseudoSelector): readonly Selector[][] {
  if (typeof data !== "string") return data ?? [];
  return name.startsWith("nth-") ? (parseNth(data).of ?? []) : [];
}

function mayFollow({ name }: PseudoElement, token: Selector): boolean {
  if (token.type !== "pseudo" && token.type !== "pseudo-element") return false;
  return FOLLOWERS.every(([element, follower]) => !element.test(name) || follower.test(token.name));
}

function isKnown(token: Selector, inside: readonly string[]): boolean {
  if (token.type === "attribute") return token.ignoreCase !== false;
  if (token.type !== "pseudo" && token.type !== "pseudo-element") return true;
  const { type, name, data } = token;
  if (type === "pseudo-element") {
    if (inside.some((outer) => !outer.startsWith("nth-"))) return false;
    if (data !== null) return PSEUDO_ELEMENTS.has(`${name}(`) && data.trim() !== "";
    return PSEUDO_ELEMENTS.has(name) || (name.startsWith("-webkit-") && pseudoClass(name) === null);
  }
  if (data === null) return pseudoClass(name) !== null && name !== "parent" && name !== "selected";
  if (typeof data !== "string") return name !== "matches" && !(name === "has" && inside.includes("has"));
  return /^(?:lang|dir|state)$/.test(name) ? NAME.test(data) : !name.endsWith("contains");
}
