import { type ParagraphSpan, paragraphSpanAt } from "../layout/paragraph-span.js";
import { groupsBetween } from "../model/cursor.js";
import { Kind } from "../model/kinds.js";
import { LEAD, type TAIL } from "../model/sizes.js";
import { IMPLIED_PARAGRAPH } from "../model/vocabulary.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkConnected } from "../nodes/targets.js";
import type { SourceRange } from "../source/ranges.js";
import { markupWithCode } from "../template/spelling.js";
import { type BlockElement, MarkupElement } from "./element.js";

/** The paragraph around loose text in a block. It exists only in the block/run view. */
export class ImpliedParagraph extends MarkupElement {
  /** The block that the paragraph's newline is counted with. */
  readonly #closer: MarkupElement;
  readonly #flag: typeof LEAD | typeof TAIL;

  constructor(closer: MarkupElement, flag: typeof LEAD | typeof TAIL) {
    const { tree } = closer;
    super(new Kind(tree.grammar.typeOf(IMPLIED_PARAGRAPH), "paragraph"));
    this.#closer = closer;
    this.#flag = flag;
    this.chunks = tree.container.chunks;
  }

  get span(): ParagraphSpan {
    checkConnected<MarkupNode>(this);
    return paragraphSpanAt(this.tree.layout, this.endOffset - 1);
  }

  override get isConnected(): boolean {
    return this.#closer.isConnected && (this.#closer.size & this.#flag) !== 0;
  }

  override get startOffset(): number {
    return this.isConnected ? this.tree.view.paragraphSpanAt(this.endOffset - 1).start : -1;
  }

  override get endOffset(): number {
    if (!this.isConnected) return -1;
    return this.#flag === LEAD ? this.#closer.startOffset : this.#closer.endOffset;
  }

  override get parent(): BlockElement | null {
    return this.isConnected ? this.span.block : null;
  }

  /** The nodes that lie wholly in the paragraph. Their `parentNode` is not this paragraph. */
  override get childNodes(): readonly MarkupNode[] {
    if (!this.isConnected) return [];
    const { from, to } = this.span;
    return groupsBetween(from, to).flat();
  }

  override get firstChild(): MarkupNode | null {
    return this.childNodes[0] ?? null;
  }

  override get lastChild(): MarkupNode | null {
    return this.childNodes.at(-1) ?? null;
  }

  override get textContent(): string {
    const textOf = (node: MarkupNode): string =>
      node.type === "text" ? node.text : node.type === "element" && !node.kind.inert ? node.textContent : "";
    return this.childNodes.map(textOf).join("");
  }

  override get innerHTML(): string {
    return markupWithCode(this.childNodes);
  }

  override get outerHTML(): string {
    return this.innerHTML;
  }

  override get sourceRange(): SourceRange {
    const { block } = this.span;
    const { firstChild, lastChild } = this;
    if (firstChild !== null && lastChild !== null) {
      const { start } = firstChild.sourceRange;
      return this.tree.lookups.rangeOf(start, Math.max(start, lastChild.sourceRange.end));
    }
    const at = block.startTagRange?.end ?? block.sourceRange.start;
    return this.tree.lookups.rangeOf(at, at);
  }
}
