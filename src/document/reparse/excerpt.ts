import type { MarkupElement } from "../elements/element.js";
import { Cursor, type Step } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { endIndexOf, isEnclosingCopy, startIndexOf } from "../source/edges.js";
import type { Extent } from "../source/ranges.js";
import { sourceOf } from "../source/source.js";
import { Flag, has, isWritten, Role, type Token } from "../source/token.js";
import type { Anchor } from "./anchors.js";
import { type Entry, outlineOf } from "./outline.js";

/** The tokens of a window, and the part of a tree that they make. */
export interface Excerpt {
  readonly container: MarkupElement;
  readonly tokens: readonly Token[];
  /** The walk from just after the left anchor through the right one. */
  readonly steps: readonly Step[];
  readonly outline: readonly Entry[];
  /** How many of the elements that are open at the left anchor the walk leaves. */
  readonly climbs: number;
  /** Nodes that have tokens here but stand elsewhere in the tree, as the text that a table pushes out does. */
  readonly bystanders: ReadonlySet<MarkupNode>;
  /** The element at whose tag the walk begins. */
  readonly origin: MarkupElement;
  readonly left: Anchor | null;
  readonly right: Anchor | null;
}

/** The parser has moved something across the ends of a window. One that has these tokens too may do. */
export interface Shortfall {
  readonly needs: Extent;
}

/** The tokens at `extent` must make just the nodes between the two anchors, and whole bystanders. */
export function excerptOf(
  container: MarkupElement,
  tokens: readonly Token[],
  left: Anchor | null,
  right: Anchor | null,
  extent: Extent,
): Excerpt | Shortfall {
  const steps: Step[] = [];
  const entered = new Set<MarkupNode>();
  const ended = new Set<MarkupNode>();
  const source = sourceOf(container);
  let climbs = 0;
  const origin = left === null ? container : originOf(left, extent);
  for (const cursor = new Cursor(origin, left?.leaving ?? false); ; ) {
    cursor.forward(true);
    const { node, leaving } = cursor;
    if (node === container && right !== null) return { needs: extent };
    if (node === container) break;
    steps.push({ node, leaving });
    (leaving ? ended : entered).add(node);
    if (leaving) climbs += entered.has(node) ? 0 : 1;
    else {
      const start = source.firstIndexOf(node);
      const end = (node.type === "text" ? source.lastIndexOf(node) : start) + 1;
      if (start < extent.start || end > extent.end) return { needs: { start, end } };
    }
    if (node === right?.node && leaving === right.leaving) break;
  }
  const others = tokens.filter(
    ({ owner, role }) =>
      owner !== null && role !== Role.Repeat && !(role === Role.End ? ended : entered).has(owner),
  );
  const bystanders = bystandersOf(others);
  if (bystanders === null) {
    const owners = [others[0].owner, others[others.length - 1].owner].filter((owner) => owner !== null);
    // The token before a copy is that of the block which it was put in.
    return {
      needs: { start: Math.min(...owners.map(startIndexOf)) - 1, end: Math.max(...owners.map(endIndexOf)) },
    };
  }
  const outline = outlineOf(steps, tokens, container.tree);
  return { container, tokens, steps, outline, climbs, bystanders, origin, left, right };
}

/** The anchor's element, or the copy of formatting that a repair after the window puts around all its content. */
function originOf({ node, leaving }: Anchor, { end }: Extent): MarkupElement {
  let origin = node;
  for (let at = leaving ? null : node.first; at?.type === "element" && isEnclosingCopy(at); at = at.first) {
    if (sourceOf(at).firstIndexOf(at) < end) break;
    origin = at;
  }
  return origin;
}

/** The owners of the tokens, or null unless the edit has left them alone and each element has all its tags. */
function bystandersOf(tokens: readonly Token[]): Set<MarkupNode> | null {
  const owners = new Set<MarkupNode>();
  let open = 0;
  for (const token of tokens) {
    const { owner, role } = token;
    if (owner === null || role === Role.Trailing || !isWritten(token) || !has(token, Flag.Parsed))
      return null;
    if (role === Role.End && !owners.has(owner)) return null;
    if (owner.type === "element" && !owner.kind.type.empty) open += role === Role.End ? -1 : 1;
    owners.add(owner);
  }
  return open === 0 ? owners : null;
}
