import { type ContentState, TEXT } from "../../dtd/automaton.js";
import { spellEndTag, spellStartTag, takesEndTag } from "../../markup/tags.js";
import { type ElementType, type Leftovers, NO_ATTRIBUTES, sameLeftovers } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { lineageOf, type Step } from "../model/cursor.js";
import { routeTo } from "../reading/models.js";
import { isEnclosingCopy } from "../source/edges.js";
import { safeStartTag } from "../source/markup.js";
import { firstTokenOf } from "../source/source.js";
import { Flag, has, type Nesting, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";

/** A tag after which the parser's state is known, so that parsing can begin or end there. */
export interface Anchor extends Step {
  readonly node: MarkupElement;
  readonly token: Token;
  /** The top level, the elements that were open around the tag, and the tag's own element. */
  readonly open: readonly MarkupElement[];
  readonly leftovers: Leftovers | null;
}

/** The anchor that a tag is, if it has a checkpoint or the parser's state there follows from the tree. */
export function anchorOf(token: Token): Anchor | null {
  const { owner, role, checkpoint } = token;
  if (owner?.type !== "element" || !(checkpoint !== undefined || has(token, Flag.Settled))) return null;
  const open = checkpoint === undefined ? lineageOf(owner) : listOf(checkpoint.nesting);
  return { node: owner, leaving: role === Role.End, token, open, leftovers: checkpoint?.leftovers ?? null };
}

/** Picks the anchors of a document at which a window can end. */
export class AnchorFinder {
  readonly #irregular = new Set<MarkupElement>();
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  at(index: number): Anchor | null {
    const owner = this.#tree.source.ownerAt(index);
    if (owner?.type !== "element") return null;
    const token = this.#tree.source.at(index);
    // A tag that was written out stays inside the window, where the check can drop it again.
    if (has(token, Flag.Supplied)) return null;
    if (token.checkpoint === undefined)
      return has(token, Flag.Settled) && this.#isRegular(owner) ? anchorOf(token) : null;
    // After an element that a table has pushed out, the tree and the parser go on at different places.
    const isOver = token.role === Role.End || owner.kind.type.empty;
    return isOver && isElsewhere(token) ? null : anchorOf(token);
  }

  /** As `at`, but only for a tag of an element that a table has pushed out. Those follow one another in the tree. */
  pushedOutAt(index: number): Anchor | null {
    const token = this.#tree.source.at(index);
    const isInTable = token.checkpoint?.nesting.outer?.element.kind.type.fosters === true;
    return isInTable && !has(token, Flag.Supplied) && isElsewhere(token) ? anchorOf(token) : null;
  }

  /** Whether the element and all its ancestors stand where the parser first put them. */
  #isRegular(element: MarkupElement): boolean {
    let at: MarkupElement | null = element;
    while (at !== null && !this.#irregular.has(at) && !this.#tree.repairs.isDisplaced(at)) at = at.up;
    if (at === null) return true;
    for (let inner = element; inner !== at && inner.up !== null; inner = inner.up) this.#irregular.add(inner);
    return false;
  }
}

/** Whether the tag's element has another parent than the element in which the parser read the tag. */
function isElsewhere({ owner, checkpoint }: Token): boolean {
  return owner?.tree.repairs.isDisplaced(owner) === true && checkpoint?.nesting.outer?.element !== owner.up;
}

/**
 * Whether a repair after a window moves an element that begins in it and is still open at its end. The window cannot
 * see that. It does no harm if the repair only puts a copy of formatting around all the element's siblings.
 */
export function isMovedLater(left: Anchor | null, right: Anchor | null): boolean {
  if (right === null || right.token.checkpoint === undefined) return false;
  const { open } = right;
  return open.some((element, at) => {
    if (at === 0 || element.up === open[at - 1] || open[at - 1].kind.type.fosters) return false;
    const staysOpen = left?.open[at] === element && !(right.leaving && element === right.node);
    const isEnclosed = element.up?.up === open[at - 1] && isEnclosingCopy(element.up);
    return !staysOpen && !(isEnclosed && left?.open[at - 1] === open[at - 1]);
  });
}

/** Whether the same kinds of element are open at two anchors, at the same places in their content models. */
export function sameKindsOpen({ open: a }: Anchor, { open: b }: Anchor): boolean {
  const { recoversLikeBrowser } = a[0].tree.syntax;
  return (
    a.length === b.length &&
    a.every((element, at) => {
      if (!element.kind.matches(b[at].kind)) return false;
      const { key } = element.kind.type;
      return (
        recoversLikeBrowser || at === 0 || stateBefore(element)?.next(key) === stateBefore(b[at])?.next(key)
      );
    })
  );
}

/** Whether the rest of the parser's state is the same too. */
export function sameMemory(a: Anchor, b: Anchor): boolean {
  const differing = a.token.flags ^ b.token.flags;
  return (differing & (Flag.Committed | Flag.InNoscript)) === 0 && sameLeftovers(a.leftovers, b.leftovers);
}

/** Markup, in pieces, that opens the elements that are open at an anchor, and ends with the anchor's own tag. */
export function tagsLeadingTo(tree: Tree, anchor: Anchor, decider: MarkupElement | null): string[] {
  const { doctype, grammar } = tree;
  const [, ...open] = anchor.open;
  const tags = doctype === null ? [] : [firstTokenOf(doctype).passage.text];
  if (decider !== null && decider !== open[0]) tags.push(shellOf(decider.kind.type));
  let tag = "";
  for (const element of open) {
    // A component stays in a head that has a tag, and ends one that is implied.
    const { type } = element.kind;
    if (grammar.language !== null && element.implied && type.strict && !type.part) continue;
    const state = stateBefore(element);
    for (const name of state === null ? [] : routeTo(state)) {
      tags.push(name === TEXT ? "x" : shellOf(grammar.typeOfKey(name)));
    }
    tag = safeStartTag(element, firstTokenOf(element));
    tags.push(tag);
  }
  if (anchor.leaving) tags.push(spellEndTag(anchor.node.kind.type, tag));
  return tags;
}

function shellOf(type: ElementType): string {
  const tag = spellStartTag(type, NO_ATTRIBUTES);
  return takesEndTag(type, tag) ? tag + spellEndTag(type) : tag;
}

function stateBefore(element: MarkupElement): ContentState | null {
  const { value } = firstTokenOf(element);
  return typeof value === "object" ? value.state : null;
}

function listOf(nesting: Nesting): MarkupElement[] {
  const open: MarkupElement[] = [];
  for (let at: Nesting | null = nesting; at !== null; at = at.outer) open.push(at.element);
  return open.reverse();
}
