// A node's `size` is the number of offsets that it takes, above two flags. A paragraph's closing newline has
// no node, so it is counted with the block whose tag ends the paragraph.
import type { MarkupNode, TextNode } from "../node.js";

/** The block ends with the newline of its last paragraph. */
export const TAIL = 1;
/** The block begins with the newline of the loose text before it, which lies outside its own offsets. */
export const LEAD = 2;
/** The size of one offset. */
export const UNIT = 4;

export function widthOf(node: MarkupNode): number {
  return node.size >>> 2;
}

export function leadOf(node: MarkupNode): number {
  return (node.size & LEAD) >> 1;
}

export function tailOf(node: MarkupNode): number {
  return node.size & TAIL;
}

// Until a text is measured, its size may hold a note from the reader, which spares reading it again.
const SOLID = 1;
const BLANK = 2;

export function noteOf(length: number, blank: boolean): number {
  return length * UNIT + (blank ? BLANK : SOLID);
}

/** Whether a text is only white space, or undefined if it has no note. */
export function notedBlank(node: TextNode): boolean | undefined {
  const { size } = node;
  return size % UNIT === 0 ? undefined : (size & BLANK) !== 0;
}

export function dropNote(node: TextNode): void {
  if (node.size % UNIT !== 0) node.size = 0;
}
