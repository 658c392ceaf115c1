import type { MarkupNode } from "../nodes/node.js";
import type { Tree } from "../state/tree.js";
import { chunksOf } from "./chunk.js";
import { Role } from "./token.js";

/** Where a node's own tokens lie. */
export interface Span {
  /** It is -1 for an implied element. */
  start: number;
  end: number;
  /** It is an element without an end tag, and so ends where its content does. */
  isOpen: boolean;
  /** It has white space from after `</body>`. */
  trails: boolean;
}

/** Finds what `sourceRange` would, at a small part of the cost. */
export function measure(node: MarkupNode, { source }: Tree, span: Span): void {
  let isFirst = true;
  span.trails = false;
  span.isOpen = node.type === "element";
  for (const chunk of chunksOf(node)) {
    const { owners } = chunk;
    const offset = source.offsets.startOf(chunk.index);
    for (let slot = owners.indexOf(node); slot >= 0; slot = owners.indexOf(node, slot + 1)) {
      const role = chunk.roleOf(slot);
      if (isFirst)
        span.start = role === Role.Start && chunk.lengthOf(slot) === 0 ? -1 : offset + chunk.startOf(slot);
      if (isFirst || (role !== Role.Repeat && role !== Role.Trailing))
        span.end = offset + chunk.startOf(slot + 1);
      span.trails ||= role === Role.Trailing;
      isFirst = false;
      if (role !== Role.End) continue;
      span.isOpen = false;
      return;
    }
  }
}
