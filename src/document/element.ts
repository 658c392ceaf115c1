import type { Attributes } from "../parser/callback.js";
import { checkString } from "./arguments.js";
import { following } from "./cursor.js";
import { format } from "./format/format.js";
import { toText } from "./format/plain-text.js";
import type { Kind } from "./kinds.js";
import { BaseNode, type MarkupNode, type ParentNode } from "./node.js";
import { formatOf, type WriteOptions } from "./options.js";
import { closest, matches, querySelector, querySelectorAll } from "./query/search.js";
import { type Visitor, walk } from "./query/walk.js";
import type { RunElement } from "./run.js";
import { type AttributeRange, attributeRangeOf, tagRangeOf } from "./source/locations.js";
import { markupOfChildren, markupOfNodes } from "./source/markup.js";
import type { SourceRange } from "./source/ranges.js";
import { Role } from "./source/token.js";
import { isImplied } from "./source/values.js";

/** An element of the markup view. It is changed through its document, so that each edit is recorded. */
export abstract class MarkupElement extends BaseNode {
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

  get namespace(): string {
    return this.kind.namespace;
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
    return this.tree.attributesOf(this).get(checkString(name, "the attribute's name"));
  }

  hasAttribute(name: string): boolean {
    return this.tree.attributesOf(this).has(checkString(name, "the attribute's name"));
  }

  /** The children as they are now. The array does not follow edits. */
  get childNodes(): readonly MarkupNode[] {
    return this.tree.childrenOf(this);
  }

  get firstChild(): MarkupNode | null {
    return this.first;
  }

  get lastChild(): MarkupNode | null {
    return this.first?.prior ?? null;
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
    return markupOfChildren(this);
  }

  /** As `innerHTML`, with the element's own tags. */
  get outerHTML(): string {
    return this.kind.container ? this.innerHTML : markupOfNodes([this]);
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

  querySelector(selector: string): MarkupElement | null {
    return querySelector(this.scope, selector);
  }

  querySelectorAll(selector: string): MarkupElement[] {
    return querySelectorAll(this.scope, selector);
  }

  matches(selector: string): boolean {
    return matches(this, selector);
  }

  /** The nearest element, from this one outward, that matches. */
  closest(selector: string): MarkupElement | null {
    return closest(this, selector);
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

  /** The root of a fragment stands for its document. */
  private get scope(): ParentNode {
    return this.kind.container ? this.document : this;
  }
}

/** An element that breaks the flow of text. These and runs make up the block/run view. */
export class BlockElement extends MarkupElement {
  /** Blocks, or the runs of a paragraph. Their offsets tile this element's. */
  get children(): readonly (BlockElement | RunElement)[] {
    return this.tree.view.childrenOf(this);
  }

  /** The block around this one, or null for the root. */
  get parent(): BlockElement | null {
    return this.tree.view.parentOf(this);
  }
}

/** Any other element: a mark on runs, an object such as an image, or one that is hidden. */
export class InlineElement extends MarkupElement {}

/** @internal */
export function createElement(kind: Kind): MarkupElement {
  return kind.block ? new BlockElement(kind) : new InlineElement(kind);
}

/** @internal An element keeps its identity when it is renamed, even from a block to an inline one. */
export function setKind(element: MarkupElement, kind: Kind): void {
  if (kind.block !== element.kind.block) {
    Object.setPrototypeOf(element, (kind.block ? BlockElement : InlineElement).prototype);
  }
  element.kind = kind;
}

class LiveAttributes implements Attributes {
  readonly #element: MarkupElement;

  constructor(element: MarkupElement) {
    this.#element = element;
  }

  get #current(): Attributes {
    return this.#element.tree.attributesOf(this.#element);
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

  [Symbol.for("nodejs.util.inspect.custom")](): Record<string, string> {
    return this.toJSON();
  }
}
