import type { ElementType } from "../../parser/internal.js";
import type { MarkupNode } from "../nodes/node.js";

/** The parser's repairs that an edit must know of, because their effect reaches beyond their own tags. */
export class Repairs {
  #displaced: WeakSet<MarkupNode> | null = null;
  #copied: Set<ElementType> | null = null;
  #slashed: Set<ElementType> | null = null;
  #noscript = false;
  #strays: Set<string> | null = null;

  /** Whether the parser moved this element, or put it elsewhere than in the open element. */
  isDisplaced(node: MarkupNode): boolean {
    return this.#displaced?.has(node) === true;
  }

  /** Whether the parser has made an implied copy of any formatting element of this type. */
  hasCopied(type: ElementType): boolean {
    return this.#copied?.has(type) === true;
  }

  /** Whether the source has had a tag of this name, such as `"/head"`, that did not do what such a tag is for. */
  hasStray(name: string): boolean {
    return this.#strays?.has(name) === true;
  }

  get strayNames(): Iterable<string> {
    return this.#strays ?? [];
  }

  /** Whether the source has had a `noscript`, which browsers read in two ways. */
  get hasNoscript(): boolean {
    return this.#noscript;
  }

  /** Whether the source has had a tag that ends in a `/>` which a browser ignores. */
  get hasSlashes(): boolean {
    return this.#slashed !== null;
  }

  hasSlashed(type: ElementType): boolean {
    return this.#slashed?.has(type) === true;
  }

  noteSlashed(type: ElementType): void {
    this.#slashed ??= new Set();
    this.#slashed.add(type);
  }

  noteNoscript(): void {
    this.#noscript = true;
  }

  noteStray(name: string): void {
    this.#strays ??= new Set();
    this.#strays.add(name);
  }

  noteDisplaced(node: MarkupNode, displaced = true): void {
    this.#displaced ??= new WeakSet();
    if (displaced) this.#displaced.add(node);
    else this.#displaced.delete(node);
  }

  noteCopied(type: ElementType): void {
    this.#copied ??= new Set();
    this.#copied.add(type);
  }

  /** The document is blank again. */
  clear(): void {
    this.#displaced = this.#copied = this.#strays = this.#slashed = null;
  }
}
