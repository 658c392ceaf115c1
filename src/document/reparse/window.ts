import type { MarkupElement } from "../elements/element.js";
import type { Kind } from "../model/kinds.js";
import type { Extent } from "../source/ranges.js";
import type { Tree } from "../state/tree.js";
import { type Anchor, AnchorFinder, tagsLeadingTo } from "./anchors.js";
import { type Excerpt, excerptOf } from "./excerpt.js";
import { refusal } from "./terms.js";
import { doctypeTextOf } from "./well-formed.js";

/**
 * A part of the source that can be parsed on its own. It begins after an anchor and ends with another, or else
 * reaches the source's own ends.
 */
export interface Window extends Extent {
  /** Markup that opens the elements that are open at the start of the window. */
  readonly prefix: readonly string[];
  /** The part as the edit means it to be. */
  readonly intended: Excerpt;
}

/** What is settled at the start of a source and holds for all the rest. */
export interface Premises {
  readonly quirks: boolean;
  readonly doctype: string;
  /** In a fragment that finds its own context, the kind of the element that decides it. */
  readonly decider: Kind | undefined;
}

export function premisesOf(tree: Tree): Premises {
  return { quirks: tree.quirks, doctype: doctypeTextOf(tree), decider: deciderOf(tree)?.kind };
}

/** A window grows this many times by just what it lacks. After that it also doubles, so that the search stays linear. */
const EXACT_STEPS = 6;

/** How many tokens of a table may lie between an edit and the next element that the table has pushed out. */
const NEAR = 256;

/** The smallest window around some tokens. If the edit has changed the premises, that is the whole source. */
export function windowAround(tree: Tree, edited: Extent, before: Premises): Window {
  const { source } = tree;
  const decider = deciderOf(tree);
  const undecided = findsContext(tree) && !(decider !== null && before.decider?.matches(decider.kind));
  let around = undecided || tree.quirks !== before.quirks ? { start: 0, end: source.count } : edited;
  for (let step = 0; ; step++) {
    const { start, end, left, right } = anchorsAround(tree, around, decider);
    const intended = excerptOf(tree.container, source.slice(start, end), left, right, { start, end });
    if (!("needs" in intended))
      return { start, end, intended, prefix: left === null ? [] : tagsLeadingTo(tree, left, decider) };
    if (left === null && right === null) throw refusal("it would not read back");
    const pushedOut = step === 0 && decider === null ? amongPushedOut(tree, around) : null;
    if (pushedOut !== null) return pushedOut;
    const { needs } = intended;
    const grows = step < EXACT_STEPS && (needs.start < start || needs.end > end);
    const least = grows ? around : widened({ start, end });
    around = { start: Math.min(least.start, needs.start), end: Math.max(least.end, needs.end) };
  }
}

/** The window between two near tags of elements that a table has pushed out, if the edit is among those in the tree. */
function amongPushedOut(tree: Tree, around: Extent): Window | null {
  const { source } = tree;
  const anchors = new AnchorFinder(tree);
  let { start, end } = around;
  let left: Anchor | null = null;
  let right: Anchor | null = null;
  const [least, most] = [Math.max(0, start - NEAR), Math.min(source.count, end + NEAR)];
  while (start > least && left === null) left = anchors.pushedOutAt(--start);
  if (left === null) return null;
  start++;
  while (end < most && right === null) right = anchors.pushedOutAt(end++);
  if (right === null) return null;
  const intended = excerptOf(tree.container, source.slice(start, end), left, right, { start, end });
  return "needs" in intended ? null : { start, end, intended, prefix: tagsLeadingTo(tree, left, null) };
}

export function widened({ start, end }: Extent): Extent {
  const reach = end - start + 4;
  return { start: start - reach, end: end + reach };
}

function anchorsAround(
  tree: Tree,
  around: Extent,
  decider: MarkupElement | null,
): Extent & Pick<Excerpt, "left" | "right"> {
  const { source } = tree;
  const anchors = new AnchorFinder(tree);
  const decision = decider === null ? -1 : source.firstIndexOf(decider);
  let left: Anchor | null = null;
  let right: Anchor | null = null;
  let start = around.start;
  for (; start > 0 && start > decision; start--) {
    left = anchors.at(start - 1);
    if (left !== null) break;
  }
  let end = Math.min(source.count, Math.max(around.end, decision));
  while (end < source.count && right === null) right = anchors.at(end++);
  return { start: left === null ? 0 : start, end, left, right };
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
