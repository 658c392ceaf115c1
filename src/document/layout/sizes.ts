// A node's `size` is the number of offsets that it takes, above two flags. A paragraph's closing newline has
// no node, so it is counted with the block whose tag ends the paragraph.
import type { MarkupNode } from "../node.js";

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
