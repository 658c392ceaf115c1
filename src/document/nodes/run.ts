import { type Attributes, NO_ATTRIBUTES } from "../../parser/internal.js";
import type { BlockElement, InlineElement } from "../elements/element.js";
import { lineageOf } from "../model/cursor.js";
import { abridged, INSPECT } from "../model/inspection.js";
import type { HTMLDocument } from "../public/document.js";
import type { TextNode } from "./node.js";

/**
 * A range of the content whose characters have the same marks: a text, an object, or a paragraph's newline.
 */
export class RunElement {
  /** The text node or the element, such as an `img`, that the run shows. Null for a newline. */
  readonly node: TextNode | InlineElement | null;
  readonly #holder: TextNode | InlineElement;

  /** @internal */
  constructor(holder: TextNode | InlineElement, newline: boolean) {
    this.node = newline ? null : holder;
    this.#holder = holder;
  }

  get type(): "run" {
    return "run";
  }

  /** The name of the element that the run shows, and otherwise "content". */
  get name(): string {
    return this.node?.type === "element" ? this.node.name : "content";
  }

  /** The attributes of the element that the run shows. Text has none. */
  get attributes(): Attributes {
    return this.node?.type === "element" ? this.node.attributes : NO_ATTRIBUTES;
  }

  /** The inline elements around the run, outermost first. A newline has none. */
  get marks(): readonly InlineElement[] {
    return this.node?.up ? lineageOf(this.node.up).filter(({ kind }) => !kind.block) : [];
  }

  get document(): HTMLDocument {
    return this.#holder.document;
  }

  get isConnected(): boolean {
    return this.#holder.isConnected;
  }

  get startOffset(): number {
    return this.node === null && this.isConnected ? this.endOffset - 1 : this.#holder.startOffset;
  }

  get endOffset(): number {
    return this.#holder.endOffset;
  }

  /** The run's part of the content. */
  get text(): string {
    const { startOffset } = this;
    return startOffset < 0 ? "" : this.document.getText(startOffset, this.endOffset - startOffset);
  }

  /** The paragraph, or null once the run has gone from the content. */
  get parent(): BlockElement | null {
    const { startOffset } = this;
    return startOffset < this.endOffset ? this.document.getParagraphElement(startOffset) : null;
  }

  /** @internal */
  [INSPECT](): string {
    const marks = this.marks.map(({ name }) => ` ${name}`).join("");
    return `RunElement ${this.name === "content" ? abridged(this.text) : this.name}${marks}`;
  }
}
