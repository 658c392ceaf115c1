import type { Property } from "../css/css-reader.js";
import { SelectorIndex } from "../css/selector-index.js";
import { inlineRuleOf, sheetsOf } from "../css/style-rules.js";
import type { MarkupElement } from "../elements/element.js";
import { siblings } from "../model/cursor.js";
import { htmlNameOf, isHTMLDocument, keywordOf } from "../model/html.js";
import { findElement } from "../model/traversal.js";
import type { MarkupNode } from "../nodes/node.js";
import type { HTMLDocument } from "../public/document.js";
import { ElementContent, hasText } from "./element-content.js";

/** Where white space in and around an element shows. */
export interface Box {
  /** A `block` ends the line on both sides. The line runs on past an `aside`, which is hidden or floats. */
  readonly outside: "block" | "inline" | "aside";
  /**
   * - `lines`: white space at either end does not show.
   * - `items`: nor does any between the children.
   * - `inline`: it may show anywhere, though not how much of it there is.
   * - `exact`: all of it between the children may show, but the children have boxes of their own.
   * - `verbatim`: every character counts.
   */
  readonly inside: "lines" | "items" | "inline" | "exact" | "verbatim";
}

/** What a style may do to an element. */
type Effect = "inline" | "unboxed" | "aside" | "decorated" | "verbatim";

const LISTS_ITEMS = /^(?:head|select|datalist|frameset)$/;
const DRAWS_TEXT = /^(?:text|foreignObject|title|desc|style|script|m[inos]|mtext|annotation(?:-xml)?)$/;
const TABLE_PART = /^(?:caption|colgroup|col|thead|tbody|tfoot|tr|td|th)$/;
const GENERATED = /::?(?:before|after)\b/gi;

/**
 * Works out boxes from the DTD and from the page's own CSS. Any rule that could apply counts, whatever its
 * media query and whether or not it wins, so that the answer errs towards leaving white space alone.
 */
export class Boxes {
  readonly #styles: SelectorIndex<readonly Effect[]> | null = null;

  readonly #elementContent: ElementContent;

  /** A sheet that has not been read may make any text `pre-wrap`. */
  readonly #hasUnreadSheet: boolean = false;
  readonly #document: HTMLDocument;
  readonly #kept: ReadonlySet<MarkupElement | null>;

  /** The content of the elements in `kept` is `verbatim`. */
  constructor(document: HTMLDocument, kept: ReadonlySet<MarkupElement | null>) {
    this.#document = document;
    this.#kept = kept;
    this.#elementContent = new ElementContent(document);
    if (!isHTMLDocument(document)) return;
    this.#hasUnreadSheet = hasUnreadSheet(document);
    this.#styles = new SelectorIndex(document);
    for (const { selector, declarations } of sheetsOf(document).rules) {
      if (selector === null) continue;
      const effects = declarations.flatMap(effectsOf);
      if (effects.length > 0) this.#styles.add(selector, effects);
      if (declarations.some(showsText))
        this.#styles.add(selector.replace(GENERATED, ":is(*)"), ["decorated"]);
    }
  }

  of(element: MarkupElement): Box {
    const { type } = element.kind;
    const preserved = this.#kept.has(element) || keywordOf(element, "xml:space") === "preserve";
    if (this.#styles === null) {
      const listsItems = !preserved && this.#elementContent.isOf(element);
      return { outside: "inline", inside: listsItems ? "items" : "verbatim" };
    }
    const effects = this.#effectsOn(element);
    const outside = outsideOf(element, effects);
    if (preserved || effects.has("verbatim") || this.keepsText(element))
      return { outside, inside: "verbatim" };
    const name = htmlNameOf(element);
    if (type.foreign || (name === "" && type.syntax.declaresNamespaces))
      return { outside, inside: isDrawing(element) ? "items" : "verbatim" };
    const listsItems = LISTS_ITEMS.test(name) || (name === "optgroup" && element.up?.name === "select");
    if (listsItems && !hasText(element)) return { outside, inside: "items" };
    const boxed = type.block && !effects.has("unboxed") && !effects.has("decorated");
    if (!this.#hasUnreadSheet) return { outside, inside: boxed ? "lines" : "inline" };
    const children = siblings(element.first).flatMap((child) =>
      child.type === "element" ? outsideOf(child, this.#effectsOn(child)) : [],
    );
    if (hasText(element) || children.length === 0) return { outside, inside: "verbatim" };
    return { outside, inside: boxed && !children.includes("inline") ? "lines" : "exact" };
  }

  #effectsOn(element: MarkupElement): Set<Effect> {
    return new Set([
      ...(this.#styles?.matching(element).flatMap(({ value }) => value) ?? []),
      ...(inlineRuleOf(element)?.declarations.flatMap(effectsOf) ?? []),
    ]);
  }

  /** Whether the element's text, or that of a fragment in its context, is read or shown as written. */
  keepsText(element: MarkupElement): boolean {
    const { tree } = this.#document;
    const { preformatted, rawText, name } = tree.contentTypeOf(element);
    const asIs = preformatted || element.kind.preformatted || rawText !== null || tree.isRaw(element);
    return asIs || (this.#styles !== null && /^(?:pre|textarea|option)$/.test(name));
  }
}

/** Whether the page has CSS that `sheetsOf` does not read. */
function hasUnreadSheet(document: HTMLDocument): boolean {
  // A script may make a sheet of `<link rel=preload as=style>`.
  const hidesRules = (element: MarkupElement): boolean =>
    element.name === "style" ? /@scope\b/i.test(element.textContent) : keywordOf(element, "as") === "style";
  const namesSheet = (node: MarkupNode): boolean =>
    node.type === "instruction" && node.text.startsWith("xml-stylesheet");
  return (
    sheetsOf(document).links.length > 0 ||
    findElement(document, hidesRules) !== null ||
    siblings(document.firstChild).some(namesSheet)
  );
}

function outsideOf(element: MarkupElement, effects: ReadonlySet<Effect>): Box["outside"] {
  const { type, atom } = element.kind;
  const name = htmlNameOf(element);
  if (atom || effects.has("inline") || !(type.block || type.hidden)) return "inline";
  const floats = name === "table" && /^(?:left|right)$/.test(keywordOf(element, "align"));
  const hidden =
    type.hidden || name === "dialog" || ["hidden", "popover"].some((key) => element.hasAttribute(key));
  if (TABLE_PART.test(name) && !effects.has("aside")) return "block";
  return floats || hidden || effects.has("aside") ? "aside" : "block";
}

function effectsOf({ property, value: written }: Property): Effect[] {
  const value = written.toLowerCase();
  switch (property) {
    case "display":
      if (/^(?:block|list-item|flow-root|table|(?:-\w+-)?(?:flex|grid|box|flexbox))$/.test(value)) return [];
      if (value === "none") return ["aside"];
      return /^(?:(?:-\w+-)?inline-|table-)/.test(value) ? ["inline"] : ["inline", "unboxed"];
    case "float":
      return value === "none" ? [] : ["aside"];
    case "position":
      return /^(?:static|relative|sticky)$/.test(value) ? [] : ["aside"];
    case "white-space":
    case "white-space-collapse":
      return /^(?:normal|nowrap|collapse|inherit|initial|unset)$/.test(value) ? [] : ["verbatim"];
    case "all":
      return ["inline", "unboxed"];
    default:
      return [];
  }
}

/** Generated content stands between an element's tag and its text, so white space there begins to show. */
function showsText({ property, value }: Property): boolean {
  return property === "content" && !/^(?:none|normal)$/i.test(value);
}

function isDrawing(element: MarkupElement): boolean {
  return !DRAWS_TEXT.test(element.name.replace(/^.*:/, "")) && !hasText(element);
}
