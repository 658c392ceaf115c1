import type { MarkupElement } from "../elements/element.js";
import type { Kind } from "../model/kinds.js";
import type { Extent } from "../source/ranges.js";
import type { Tree } from "../state/tree.js";
import { type Anchor, AnchorFinder, tagsLeadingTo } from "./anchors.js";
import { type Excerpt, excerptOf } from "./excerpt.js";

/**
 * A part of the source that can be parsed on its own. It begins after an anchor and ends with another, or else
 * reaches the source's own ends.
 */
export interface Window extends Extent {
  /** Markup that opens the elements that are open at the start of the window. */
  readonly prefix: readonly string[];
  /** The part as the edit means it to be. Null if the parser has moved something across the window's ends. */
  readonly intended: Excerpt | null;
}

/** What is settled at the start of a source and holds for all the rest. */
export interface Premises {
  readonly quirks: boolean;
  /** In a fragment that finds its own context, the kind of the element that decides it. */
  readonly decider: Kind | undefined;
}

export function premisesOf(tree: Tree): Premises {
  return { quirks: tree.quirks, decider: deciderOf(tree)?.kind };
}

/** The smallest window around some tokens. If the edit has changed the premises, that is the whole source. */
export function windowAround(tree: Tree, around: Extent, before: Premises): Window {
  const { source } = tree;
  const anchors = new AnchorFinder(tree);
  const decider = deciderOf(tree);
  const decision = decider === null ? -1 : source.firstIndexOf(decider);
  const undecided = findsContext(tree) && !(decider !== null && before.decider?.matches(decider.kind));
  const whole = undecided || tree.quirks !== before.quirks;
  let left: Anchor | null = null;
  let right: Anchor | null = null;
  let start = whole ? 0 : around.start;
  for (; start > 0 && start > decision; start--) {
    left = anchors.at(start - 1);
    if (left !== null) break;
  }
  if (left === null) start = 0;
  let end = whole ? source.count : Math.min(source.count, Math.max(around.end, decision));
  while (end < source.count && right === null) right = anchors.at(end++);
  const intended = excerptOf(tree.container, source.slice(start, end), left, right, { start, end });
  const prefix = left === null || intended === null ? [] : tagsLeadingTo(tree, left, decider);
  return { start, end, intended, prefix };
}

/** In a fragment that finds its own context, the element that decides it. */
function deciderOf(tree: Tree): MarkupElement | null {
  if (!findsContext(tree)) return null;
  let node = tree.container.first;
  while (node !== null && (node.type !== "element" || node.kind.type.anywhere)) node = node.next;
  return node;
}

function findsContext(tree: Tree): boolean {
  if (!tree.isFragment || !tree.syntax.recoversLikeBrowser) return false;
  return tree.options.context === undefined || tree.contentTypeOf(tree.container).adapts;
}
