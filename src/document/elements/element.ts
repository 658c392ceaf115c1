import { spellStartTag } from "../../markup/tags.js";
import type { Attributes } from "../../parser/internal.js";
import { format } from "../format/format.js";
import { toText } from "../format/plain-text.js";
import { checkString } from "../model/arguments.js";
import { following, siblings } from "../model/cursor.js";
import { INSPECT } from "../model/inspection.js";
import type { Kind } from "../model/kinds.js";
import { formatOf, type WriteOptions } from "../model/options.js";
import { BaseNode, type MarkupNode, type ParentNode } from "../nodes/node.js";
import type { RunElement } from "../nodes/run.js";
import type { SelectorOptions } from "../query/prefixes.js";
import { closest, matches, querySelector, querySelectorAll } from "../query/search.js";
import { type Visitor, walk } from "../query/walk.js";
import { type AttributeRange, attributeRangeOf, tagRangeOf } from "../source/locations.js";
import type { SourceRange } from "../source/ranges.js";
import { Role } from "../source/token.js";
import { isImplied } from "../source/values.js";
import { markupWithCode } from "../template/spelling.js";

/** An element of the markup view. It is changed through its document, so that each edit is recorded. */
export class MarkupElement extends BaseNode {
  /** @internal */
  first: MarkupNode | null = null;
  /** @internal */
  kind: Kind;

  /** @internal */
  constructor(kind: Kind) {
    super();
    this.kind = kind;
  }

  get type(): "element" {
    return "element";
  }

  get name(): string {
    return this.kind.name;
  }

  /** The namespace URI, or `""`. Under XML it is the one that the `xmlns` attributes give. */
  get namespace(): string {
    const { type } = this.kind;
    return type.syntax.declaresNamespaces
      ? this.tree.lookups.namespaces.of(type.prefix, this)
      : type.namespace;
  }

  /** True if the start tag is not in the source. */
  get implied(): boolean {
    return isImplied(this);
  }

  /** A live view: it shows later edits too. */
  get attributes(): Attributes {
    return new LiveAttributes(this);
  }

  getAttribute(name: string): string | null {
    return this.tree.lookups.attributesOf(this).get(checkString(name, "the attribute's name"));
  }

  hasAttribute(name: string): boolean {
    return this.tree.lookups.attributesOf(this).has(checkString(name, "the attribute's name"));
  }

  /** The children as they are now. The array does not follow edits. */
  get childNodes(): readonly MarkupNode[] {
    return this.tree.lookups.childrenOf(this);
  }

  get firstChild(): MarkupNode | null {
    return this.first;
  }

  get lastChild(): MarkupNode | null {
    return this.first?.prior ?? null;
  }

  /**
   * In the block/run view: blocks, or a paragraph's runs. They tile its offsets. An inline element has none.
   */
  get children(): readonly (BlockElement | RunElement)[] {
    return this.tree.view.childrenOf(this);
  }

  /** The block around this element, or null for the root. */
  get parent(): BlockElement | null {
    return this.tree.view.parentOf(this);
  }

  /** All the text inside, as in a browser: scripts too, and no newlines for paragraphs. */
  get textContent(): string {
    let text = "";
    for (let node = this.first; node !== null; ) {
      if (node.type === "text") text += node.text;
      node = following(node, this, node.type === "element" && !node.kind.inert);
    }
    return text;
  }

  /** The content as the source spells it, with omitted tags written out so that it can stand alone. */
  get innerHTML(): string {
    return markupWithCode(siblings(this.first));
  }

  /** As `innerHTML`, with the element's own tags. */
  get outerHTML(): string {
    return this.kind.container ? this.innerHTML : markupWithCode([this]);
  }

  /** Where the start tag stands in `toHTML()`, or null if it is implied. */
  get startTagRange(): SourceRange | null {
    return tagRangeOf(this, Role.Start);
  }

  /** Where the end tag stands in `toHTML()`, or null if it is omitted. */
  get endTagRange(): SourceRange | null {
    return tagRangeOf(this, Role.End);
  }

  /** Where an attribute stands in `toHTML()`, or null if the element's own tags do not spell it. */
  getAttributeRange(name: string): AttributeRange | null {
    return attributeRangeOf(this, checkString(name, "the attribute's name"));
  }

  querySelector(selector: string, options?: SelectorOptions): MarkupElement | null {
    return querySelector(this.scope, selector, options);
  }

  querySelectorAll(selector: string, options?: SelectorOptions): MarkupElement[] {
    return querySelectorAll(this.scope, selector, options);
  }

  matches(selector: string, options?: SelectorOptions): boolean {
    return matches(this, selector, options);
  }

  /** The nearest element, from this one outward, that matches. */
  closest(selector: string, options?: SelectorOptions): MarkupElement | null {
    return closest(this, selector, options);
  }

  /** Visits the nodes inside, in document order. */
  walk(visitor: Visitor): void {
    walk(this.scope, visitor);
  }

  /** `outerHTML`, or the element written anew in a format. */
  toHTML(options?: WriteOptions): string {
    const style = formatOf(options);
    return style === null ? this.outerHTML : format(this.scope, style);
  }

  /** The text as a person would want to read it, without markup. */
  toText(): string {
    return toText(this.scope);
  }

  /** @internal */
  [INSPECT](): string {
    return `${this.kind.block ? "BlockElement" : "InlineElement"} ${spellStartTag(this.kind.type, this.attributes)}`;
  }

  /** The root of a fragment stands for its document. */
  private get scope(): ParentNode {
    return this.kind.container ? this.document : this;
  }
}

// All elements have one class, so that renaming can change what an element is, and the code that walks them
// stays fast. `instanceof` tells blocks from inline elements all the same.

/** An element that breaks the flow of text. These and runs make up the block/run view. */
export abstract class BlockElement extends MarkupElement {
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof MarkupElement && value.kind.block;
  }
}

/** Any other element: a mark on runs, an object such as an image, or one that is hidden. */
export abstract class InlineElement extends MarkupElement {
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof MarkupElement && !value.kind.block;
  }
}

class LiveAttributes implements Attributes {
  readonly #element: MarkupElement;

  constructor(element: MarkupElement) {
    this.#element = element;
  }

  get #current(): Attributes {
    return this.#element.tree.lookups.attributesOf(this.#element);
  }

  get size(): number {
    return this.#current.size;
  }

  get(name: string): string | null {
    return this.#current.get(name);
  }

  has(name: string): boolean {
    return this.#current.has(name);
  }

  hasValue(name: string): boolean {
    return this.#current.hasValue(name);
  }

  [Symbol.iterator](): Iterator<[string, string]> {
    return this.#current[Symbol.iterator]();
  }

  toJSON(): Record<string, string> {
    return Object.fromEntries(this);
  }

  [INSPECT](): Record<string, string> {
    return this.toJSON();
  }
}
