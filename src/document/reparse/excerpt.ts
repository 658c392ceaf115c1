import type { MarkupElement } from "../elements/element.js";
import { Cursor, type Step } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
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
  readonly left: Anchor | null;
  readonly right: Anchor | null;
}

/** Null unless the tokens at `extent` make just the nodes between the two anchors, and whole bystanders. */
export function excerptOf(
  container: MarkupElement,
  tokens: readonly Token[],
  left: Anchor | null,
  right: Anchor | null,
  extent: Extent,
): Excerpt | null {
  const steps: Step[] = [];
  const entered = new Set<MarkupNode>();
  const ended = new Set<MarkupNode>();
  const source = sourceOf(container);
  const within = (index: number): boolean => extent.start <= index && index < extent.end;
  let climbs = 0;
  for (const cursor = new Cursor(left?.node ?? container, left?.leaving ?? false); ; ) {
    cursor.forward(true);
    const { node, leaving } = cursor;
    if (node === container && right !== null) return null;
    if (node === container) break;
    steps.push({ node, leaving });
    (leaving ? ended : entered).add(node);
    if (leaving) climbs += entered.has(node) ? 0 : 1;
    else if (
      node.type === "text" ? !source.indexesOf(node).every(within) : !within(source.firstIndexOf(node))
    ) {
      return null;
    }
    if (node === right?.node && leaving === right.leaving) break;
  }
  const others = tokens.filter(
    ({ owner, role }) =>
      owner !== null && role !== Role.Repeat && !(role === Role.End ? ended : entered).has(owner),
  );
  const bystanders = bystandersOf(others);
  if (bystanders === null) return null;
  const outline = outlineOf(steps, tokens, container.tree);
  return { container, tokens, steps, outline, climbs, bystanders, left, right };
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
