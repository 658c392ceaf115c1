// A node's `size` packs the number of offsets that it takes, and four flags, into one number. A paragraph's
// closing newline has no node, so it is counted with the block whose tag ends the paragraph.
import type { MarkupNode, TextNode } from "../nodes/node.js";

/** The block ends with the newline of its last paragraph. */
export const TAIL = 1;
/** The block begins with the newline of the loose text before it, which lies outside its own offsets. */
export const LEAD = 2;
/** The text has not been measured yet, but the reader has noted its length, which spares decoding it again. */
const NOTED = 4;
/** The noted text is only white space. */
const BLANK = 8;
/** The size of one offset. */
export const UNIT = 16;

export function widthOf({ size }: { readonly size: number }): number {
  // A shift would overflow in a document of more than 268 million characters.
  return Math.floor(size / UNIT);
}

export function leadOf(node: MarkupNode): number {
  return (node.size & LEAD) >> 1;
}

export function tailOf(node: MarkupNode): number {
  return node.size & TAIL;
}

export function noteOf(length: number, blank: boolean): number {
  return length * UNIT + NOTED + (blank ? BLANK : 0);
}

/** Whether a text is only white space, or undefined if it has no note. */
export function notedBlank(node: TextNode): boolean | undefined {
  const { size } = node;
  return (size & NOTED) === 0 ? undefined : (size & BLANK) !== 0;
}

export function dropNote(node: TextNode): void {
  if ((node.size & NOTED) !== 0) node.size = 0;
}
