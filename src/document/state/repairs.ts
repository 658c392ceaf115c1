import type { ElementType } from "../../parser/internal.js";
import type { MarkupNode } from "../nodes/node.js";

/** The parser's repairs that an edit must know of, because their effect reaches beyond their own tags. */
export class Repairs {
  private displaced: WeakSet<MarkupNode> | null = null;
  private copied: Set<ElementType> | null = null;
  private replacing = false;

  /** Whether the source has a tag, such as a late `<frameset>`, whose effect depends on everything before it. */
  get hasReplacingTag(): boolean {
    return this.replacing;
  }

  /** Whether the parser moved this element, or put it elsewhere than in the open element. */
  isDisplaced(node: MarkupNode): boolean {
    return this.displaced?.has(node) === true;
  }

  /** Whether the parser has made an implied copy of any formatting element of this type. */
  hasCopied(type: ElementType): boolean {
    return this.copied?.has(type) === true;
  }

  noteDisplaced(node: MarkupNode): void {
    this.displaced ??= new WeakSet();
    this.displaced.add(node);
  }

  noteCopied(type: ElementType): void {
    this.copied ??= new Set();
    this.copied.add(type);
  }

  noteReplacingTag(): void {
    this.replacing = true;
  }

  /** The document is blank again. */
  clear(): void {
    this.displaced = this.copied = null;
    this.replacing = false;
  }
}
