import { TEXT } from "../../dtd/automaton.js";
import { spellEndTag, spellStartTag, takesEndTag } from "../../markup/tags.js";
import { type ElementType, NO_ATTRIBUTES } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { lineageOf } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import { routeTo } from "../reading/models.js";
import { safeStartTag } from "../source/markup.js";
import type { Extent } from "../source/ranges.js";
import { firstTokenOf } from "../source/source.js";
import { Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { type Anchor, type Excerpt, excerptOf, stateBefore } from "./excerpt.js";

/**
 * A part of the source that can be parsed on its own. It begins after a tag at which the parser's state
 * follows from the open elements, and ends with another such tag, or else reaches the source's own ends.
 */
export interface Window extends Extent {
  /** Markup that puts a parser in the state that it has at the start of the window. */
  readonly prefix: string;
  /** Null if the tree has moved something into or out of this part, which must then be widened. */
  readonly excerpt: Excerpt | null;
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
  const anchors = new Anchors(tree);
  const decider = deciderOf(tree);
  const decision = decider === null ? -1 : source.firstIndexOf(decider);
  const undecided = findsContext(tree) && !(decider !== null && before.decider?.matches(decider.kind));
  const whole = tree.repairs.hasReplacingTag || undecided || tree.quirks !== before.quirks;
  let left: Anchor | null = null;
  let right: Anchor | null = null;
  let start = whole ? 0 : around.start;
  for (; start > 0 && start > decision; start--) {
    left = anchors.anchorOf(source.at(start - 1));
    if (left !== null) break;
  }
  if (left === null) start = 0;
  let end = whole ? source.count : Math.min(source.count, Math.max(around.end, decision));
  while (end < source.count && right === null) right = anchors.anchorOf(source.at(end++));
  const excerpt = excerptOf(tree.container, source.slice(start, end), left, right, { start, end });
  return {
    start,
    end,
    excerpt,
    prefix: left === null || excerpt === null ? "" : prefixFor(tree, left, decider),
  };
}

/** Finds anchors. Their elements must stand, with all their ancestors, where a parser first put them. */
export class Anchors {
  private readonly moved = new Set<MarkupElement>();

  constructor(private readonly tree: Tree) {}

  anchorOf({ anchor, owner, role }: Token): Anchor | null {
    if (!anchor || owner?.type !== "element") return null;
    let at: MarkupElement | null = owner;
    while (at !== null && !this.moved.has(at) && !this.tree.repairs.isDisplaced(at)) at = at.up;
    if (at === null) return { node: owner, leaving: role === Role.End };
    for (let inner = owner; inner !== at && inner.up !== null; inner = inner.up) this.moved.add(inner);
    return null;
  }
}

/** In a fragment that finds its own context, the element that decides it. */
export function deciderOf(tree: Tree): MarkupElement | null {
  if (!findsContext(tree)) return null;
  let node = tree.container.first;
  while (node !== null && (node.type !== "element" || node.kind.type.anywhere)) node = node.next;
  return node;
}

function findsContext(tree: Tree): boolean {
  if (!tree.isFragment || !tree.syntax.recoversLikeBrowser) return false;
  return tree.options.context === undefined || tree.contentTypeOf(tree.container).adapts;
}

function prefixFor(tree: Tree, { node, leaving }: Anchor, decider: MarkupElement | null): string {
  const { doctype, grammar } = tree;
  const [, ...open] = lineageOf(node);
  let prefix = doctype === null ? "" : firstTokenOf(doctype).passage.text;
  if (decider !== null && decider !== open[0]) prefix += shellOf(decider.kind.type);
  let tag = "";
  for (const element of open) {
    const state = stateBefore(element);
    for (const name of state === null ? [] : routeTo(state)) {
      prefix += name === TEXT ? "x" : shellOf(grammar.typeOfKey(name));
    }
    tag = safeStartTag(element, firstTokenOf(element));
    prefix += tag;
  }
  return leaving ? prefix + spellEndTag(node.kind.type, tag) : prefix;
}

function shellOf(type: ElementType): string {
  const tag = spellStartTag(type, NO_ATTRIBUTES);
  return takesEndTag(type, tag) ? tag + spellEndTag(type) : tag;
}
