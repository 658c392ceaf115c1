import type { MarkupElement } from "../elements/element.js";
import { htmlNameOf, isHTMLElement, keywordOf, wordsOf } from "../model/html.js";
import { untilMetadataChanges } from "../model/snapshot.js";
import { findElements } from "../model/traversal.js";
import { baseOf } from "../page/head.js";
import { absolute } from "../page/urls.js";
import type { HTMLDocument } from "../public/document.js";
import { type Item, type Property, readProperties, readSheet, type Statement } from "./css-reader.js";
import { branchesOf } from "./selector-index.js";

export interface StyleDeclaration {
  /** In lower case, unless it is a custom property. */
  readonly property: string;
  /** As written, without comments and `!important`. */
  readonly value: string;
  readonly important: boolean;
  readonly rule: StyleRule;
}

export interface StyleRule {
  /** `null` for a `style` attribute. In a nested rule, `&` has been replaced by the outer selector. */
  readonly selector: string | null;
  readonly declarations: readonly StyleDeclaration[];
  /** The at-rules around it, outermost first, such as `"@media print"`. */
  readonly conditions: readonly string[];
  /** The `style` element, or the element with the `style` attribute. */
  readonly element: MarkupElement;
}

/** A sheet named by `<link rel=stylesheet>` or `@import`. It is never fetched. */
export interface LinkedSheet {
  /** An absolute URL if that can be known, and otherwise as written. */
  readonly href: string;
  /** The `media` attribute, or what follows the URL in `@import`. */
  readonly media: string;
  readonly element: MarkupElement;
}

/** A cascade layer. Its own rules come after those of the layers inside it. */
class Layer {
  readonly inner = new Map<string | symbol, Layer>();
  readonly rules: StyleRule[] = [];

  /** `a.b` is the layer `b` inside `a`, and no name is a new layer each time. */
  named(name: string): Layer {
    let layer: Layer = this;
    for (const key of name === "" ? [Symbol()] : name.split(".", DEEPEST)) {
      const next = layer.inner.get(key) ?? new Layer();
      layer.inner.set(key, next);
      layer = next;
    }
    return layer;
  }
}

interface Place {
  readonly element: MarkupElement;
  readonly selector: string | null;
  readonly conditions: readonly string[];
  readonly layer: Layer;
  readonly depth: number;
}

/** Rules nested more deeply are left out, as are those whose selector `&` has blown up past this length. */
const DEEPEST = 32;
const LONGEST_NESTED = 65_536;

const CONDITIONAL = /^(?:media|supports|container|starting-style)$/;
const STRING_OR_NESTING = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[&,()[\]]/gs;

/** Collects the rules of a page's own sheets, and the sheets that it links to. */
class SheetReading {
  readonly rules: StyleRule[] = [];
  readonly links: LinkedSheet[] = [];
  readonly #unlayered = new Layer();
  readonly #readable = new Map<string, boolean>();
  readonly #document: HTMLDocument;

  constructor(document: HTMLDocument) {
    this.#document = document;
    for (const element of findElements(document, ({ name }) => name === "style" || name === "link")) {
      if (isSheet(element)) this.#readElement(element);
      else if (isSheetLink(element)) {
        this.#addLink(element, element.getAttribute("href") ?? "", element.getAttribute("media") ?? "");
      }
    }
  }

  /** The rules of each layer, weakest layer first. */
  get layers(): (readonly StyleRule[])[] {
    const strongestFirst: StyleRule[][] = [];
    const waiting = [this.#unlayered];
    for (let layer = waiting.pop(); layer !== undefined; layer = waiting.pop()) {
      strongestFirst.push(layer.rules);
      for (const inner of layer.inner.values()) waiting.push(inner);
    }
    return strongestFirst.reverse();
  }

  #readElement(element: MarkupElement): void {
    const media = wordsOf(element.getAttribute("media")).join(" ");
    const conditions = media === "" ? [] : [`@media ${media}`];
    const items = readSheet(element.textContent);
    for (const item of items) {
      if ("property" in item || (item.keyword === "layer" && item.content !== null)) break;
      if (!/^(?:import|charset|layer)$/.test(item.keyword ?? "")) break;
      const link = item.keyword === "import" ? item.link() : null;
      if (link !== null) this.#addLink(element, link.href, link.rest);
    }
    this.#readItems(items, { element, selector: null, conditions, layer: this.#unlayered, depth: 0 });
  }

  #addLink(element: MarkupElement, href: string, media: string): void {
    if (href.trim() === "") return;
    // A URL in CSS is in UTF-8, whatever the page is in.
    const encoding = element.name === "link" ? this.#document.encoding : null;
    this.links.push({ href: absolute(href, baseOf(this.#document), encoding) ?? href, media, element });
  }

  /** Properties that follow a nested rule make a rule of their own, which keeps their place in the order. */
  #readItems(items: readonly Item[], place: Place): void {
    let properties: Property[] = [];
    const flush = (): void => {
      if (properties.length === 0) return;
      const rule = makeRule(place.element, place.selector, place.conditions, properties);
      this.rules.push(rule);
      place.layer.rules.push(rule);
      properties = [];
    };
    for (const item of items) {
      if ("property" in item) properties.push(item);
      else if (place.depth < DEEPEST) {
        flush();
        this.#readStatement(item, { ...place, depth: place.depth + 1 });
      }
    }
    flush();
  }

  /** Rules inside one that a browser drops must go too. The `:is()` that stands for `&` would forgive its fault. */
  #isReadable(selector: string): boolean {
    const readable = this.#readable.get(selector) ?? branchesOf(selector, this.#document).length > 0;
    this.#readable.set(selector, readable);
    return readable;
  }

  #readStatement({ keyword, prelude, content }: Statement, place: Place): void {
    const inStyleRule = place.selector !== null;
    if (content === null) {
      if (keyword === "layer") for (const name of prelude.split(",")) place.layer.named(name.trim());
    } else if (keyword === null) {
      if (place.selector !== null && !this.#isReadable(place.selector)) return;
      const selector = place.selector === null ? prelude : nest(prelude, place.selector);
      if (selector !== null) this.#readItems(content(true), { ...place, selector });
    } else if (keyword === "layer") {
      this.#readItems(content(inStyleRule), { ...place, layer: place.layer.named(prelude) });
    } else if (CONDITIONAL.test(keyword)) {
      const conditions = [...place.conditions, `@${keyword} ${prelude}`.trimEnd()];
      this.#readItems(content(inStyleRule), { ...place, conditions });
    }
  }
}

export const sheetsOf = untilMetadataChanges((document) => new SheetReading(document));

export function inlineRuleOf(element: MarkupElement): StyleRule | null {
  const style = element.getAttribute("style");
  return style === null ? null : makeRule(element, null, [], readProperties(style));
}

function makeRule(
  element: MarkupElement,
  selector: string | null,
  conditions: readonly string[],
  properties: readonly Property[],
): StyleRule {
  const declarations: StyleDeclaration[] = [];
  const rule = { selector, declarations, conditions, element };
  for (const property of properties) declarations.push({ ...property, rule });
  return rule;
}

function isSheet(element: MarkupElement): boolean {
  if (element.name !== "style" || !/^(?:text\/css)?$/.test(keywordOf(element, "type"))) return false;
  return htmlNameOf(element) !== "" || element.namespace === "http://www.w3.org/2000/svg";
}

function isSheetLink(element: MarkupElement): boolean {
  return isHTMLElement(element, "link") && wordsOf(keywordOf(element, "rel")).includes("stylesheet");
}

/** A nested selector list as one that stands alone. A member without `&` is relative to the outer selector. */
function nest(selectors: string, outer: string): string | null {
  const members = [[""]];
  let copied = 0;
  let depth = 0;
  for (const { 0: token, index } of [
    ...selectors.matchAll(STRING_OR_NESTING),
    { 0: "", index: selectors.length },
  ]) {
    const pieces = members[members.length - 1];
    pieces[pieces.length - 1] += selectors.slice(copied, index);
    copied = index + token.length;
    if (token === "(" || token === "[") depth++;
    if (token === ")" || token === "]") depth--;
    if (token === "&") pieces.push("");
    else if (token === "," && depth === 0) members.push([""]);
    else pieces[pieces.length - 1] += token;
  }
  if (members.flat().length * outer.length > LONGEST_NESTED) return null;
  const parent = `:is(${outer})`;
  return members
    .map((pieces) => pieces.join(parent).trim())
    .map((text, index) => (members[index].length === 1 || /^[>+~]/.test(text) ? `${parent} ${text}` : text))
    .join(", ");
}
