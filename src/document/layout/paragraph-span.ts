import type { MarkupElement } from "../elements/element.js";
import { Cursor, type Point, parentOf, pointAfter, pointBefore } from "../model/cursor.js";
import { LEAD, TAIL } from "../model/sizes.js";
import type { Layout } from "./layout.js";

/** The markup of one paragraph: everything between two tags of blocks. */
export interface ParagraphSpan {
  /** The block that it lies in. */
  readonly block: MarkupElement;
  /** True if it is all that the block holds. */
  readonly sole: boolean;
  readonly from: Point;
  readonly to: Point;
  readonly start: number;
  /** The offset after its newline. */
  readonly end: number;
}

/** The paragraph that holds an offset. */
export function paragraphSpanAt(layout: Layout, offset: number): ParagraphSpan {
  const { node, newline } = layout.locate(offset);
  const inside =
    newline === TAIL && node.type === "element" ? { parent: node, next: null } : pointBefore(node);
  const opener = toBoundary(Cursor.before(inside), "back");
  const closer = toBoundary(Cursor.after(inside), "forward");
  const from = opener.leaving ? pointAfter(opener.block) : { parent: opener.block, next: opener.block.first };
  const to = closer.leaving ? { parent: closer.block, next: null } : pointBefore(closer.block);
  return {
    block: blockAround(from.parent),
    sole: opener.block === closer.block,
    from,
    to,
    start: layout.offsetOf(from),
    end: layout.offsetOf(to) + 1,
  };
}

/** The block that the paragraph's newline is counted with, and how. */
export function closerOf({
  to,
}: ParagraphSpan): readonly [block: MarkupElement, flag: typeof LEAD | typeof TAIL] {
  return to.next?.type === "element" ? [to.next, LEAD] : [to.parent, TAIL];
}

/** The nearest block that is or holds an element of a document. */
export function blockAround(element: MarkupElement): MarkupElement {
  let block = element;
  while (!block.kind.block) block = parentOf(block);
  return block;
}

/** Whether a paragraph is the block itself, and not an implied one inside it. */
export function isExplicit({ block, sole }: ParagraphSpan): boolean {
  return sole && block.kind.action !== "block";
}

function toBoundary(
  cursor: Cursor,
  direction: "back" | "forward",
): { block: MarkupElement; leaving: boolean } {
  for (;;) {
    const { node, leaving } = cursor;
    if (node.type === "element" && node.kind.block) return { block: node, leaving };
    cursor[direction](node.type === "element" && !node.kind.opaque);
  }
}
