import { checkConnected } from "./arguments.js";
import { groupsBetween } from "./cursor.js";
import { type BlockElement, MarkupElement } from "./element.js";
import { Kind } from "./kinds.js";
import { LEAD, type TAIL } from "./layout/sizes.js";
import { type Stretch, stretchAt } from "./layout/stretch.js";
import type { MarkupNode } from "./node.js";
import { markupOfNodes } from "./source/markup.js";
import type { SourceRange } from "./source/ranges.js";
import { IMPLIED_PARAGRAPH } from "./vocabulary.js";

/** The paragraph around loose text in a block. It exists only in the block/run view. */
export class ImpliedParagraph extends MarkupElement {
  constructor(
    /** The block that the paragraph's newline is counted with. */
    private readonly closer: MarkupElement,
    private readonly flag: typeof LEAD | typeof TAIL,
  ) {
    const { tree } = closer;
    super(new Kind(tree.grammar.typeOf(IMPLIED_PARAGRAPH), "paragraph"));
    this.chunks = tree.container.chunks;
  }

  get stretch(): Stretch {
    checkConnected<MarkupNode>(this);
    return stretchAt(this.tree.layout, this.endOffset - 1);
  }

  override get isConnected(): boolean {
    return this.closer.isConnected && (this.closer.size & this.flag) !== 0;
  }

  override get startOffset(): number {
    return this.isConnected ? this.tree.view.stretchAt(this.endOffset - 1).start : -1;
  }

  override get endOffset(): number {
    if (!this.isConnected) return -1;
    return this.flag === LEAD ? this.closer.startOffset : this.closer.endOffset;
  }

  override get parent(): BlockElement | null {
    return this.isConnected ? this.stretch.block : null;
  }

  /** The nodes that lie wholly in the paragraph. Their `parentNode` is not this paragraph. */
  override get childNodes(): readonly MarkupNode[] {
    if (!this.isConnected) return [];
    const { from, to } = this.stretch;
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
    return markupOfNodes(this.childNodes);
  }

  override get outerHTML(): string {
    return this.innerHTML;
  }

  override get sourceRange(): SourceRange {
    const { block } = this.stretch;
    const { firstChild, lastChild } = this;
    if (firstChild !== null && lastChild !== null) {
      const { start } = firstChild.sourceRange;
      return this.tree.rangeOf(start, Math.max(start, lastChild.sourceRange.end));
    }
    const at = block.startTagRange?.end ?? block.sourceRange.start;
    return this.tree.rangeOf(at, at);
  }
}
