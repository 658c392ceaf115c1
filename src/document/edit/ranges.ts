// The ranges of the source that plans state.

import { isBlank } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { blockAround } from "../layout/paragraph-span.js";
import { commonAncestor, lineageOf, subtreeOf } from "../model/cursor.js";
import { TAIL } from "../model/sizes.js";
import type { MarkupNode } from "../nodes/node.js";
import { contentEndIndexOf, endIndexOf, startIndexOf } from "../source/edges.js";
import { isOuterElement, lateEndTagOf } from "../source/late-tags.js";
import type { Extent } from "../source/ranges.js";
import { firstTokenOf } from "../source/source.js";
import { Flag, has, Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";

/** Single tokens, in order. */
export function tokensAt(indexes: readonly number[]): Extent[] {
  return indexes.toSorted((a, b) => a - b).map((start) => ({ start, end: start + 1 }));
}

/** An element's tags, with an end tag that the parser ignored. */
export function tagsOf(element: MarkupElement): Extent[] {
  return tokensAt([...element.tree.source.indexesOf(element), ...lateTagsOf([element])]);
}

/** The start tag of an element that has no content, since `<path/>` loses its slash to take some. */
export function slashOf(parent: MarkupElement): Extent[] {
  return parent.first === null && parent.up !== null
    ? tokensAt([parent.tree.source.firstIndexOf(parent)])
    : [];
}

/**
 * The source of these siblings, with the ignored markup among it and `beside` it. What other nodes have there is left
 * out, and so is what the `p` of `<noscript><p>a</noscript>b` holds only without scripts.
 */
export function sourceOfNodes(nodes: readonly MarkupNode[], beside = false): Extent[] {
  if (nodes.length === 0) return [];
  const { source, repairs } = nodes[0].tree;
  const own = new Set<MarkupNode | null>(nodes.flatMap(subtreeOf));
  const indexes = [...own].flatMap((node) => source.indexesOf(node as MarkupNode));
  let start = indexes.reduce((a, b) => Math.min(a, b));
  let end = indexes.reduce((a, b) => Math.max(a, b)) + 1;
  while (beside && start > 0 && source.ownerAt(start - 1) === null) start--;
  while (
    end < source.count &&
    source.ownerAt(end) === null &&
    (beside || isBlank(source.at(end).passage.text))
  )
    end++;
  const holder = beside ? nodes[0].up : nodes[0];
  const isHidden =
    repairs.hasNoscript &&
    holder?.type === "element" &&
    !holder.kind.container &&
    !isOuterElement(holder) &&
    has(firstTokenOf(holder), Flag.InNoscript);
  const isOwn = (index: number): boolean => {
    const owner = source.ownerAt(index);
    if (owner === null || !isHidden) return owner === null || own.has(owner);
    const token = source.at(index);
    return (
      own.has(owner) &&
      (has(token, Flag.InNoscript) || token.role === Role.End || isBlank(token.passage.text))
    );
  };
  const taken = Array.from({ length: end - start }, (_, at) => start + at).filter(isOwn);
  return tokensAt([...taken, ...lateTagsOf(nodes)]);
}

/** The source of all an element's children, or if it has none, of the ignored tags between its own. */
export function contentOf(parent: MarkupElement, children: readonly MarkupNode[]): Extent[] {
  if (children.length > 0) return sourceOfNodes(children, true);
  if (parent.up === null) return [];
  const start = parent.tree.source.firstIndexOf(parent);
  return [{ start, end: Math.max(start + 1, contentEndIndexOf(parent)) }];
}

/** What an edit of the content between two offsets may rebuild: the block that holds both, and the marks around that. */
export function reachOfText({ layout, source }: Tree, start: number, end: number): Extent[] {
  const blocks = [start, end].map((offset) => {
    const { node, newline } = layout.locate(Math.max(0, Math.min(offset, layout.length - 1)));
    return blockAround(node.type === "element" && newline === TAIL ? node : (node.up as MarkupElement));
  });
  let block = commonAncestor(blocks[0], blocks[1]);
  // A block that is all in the range goes itself, with the white space beside it.
  while (block.up !== null && start <= layout.startOf(block) && layout.endOf(block) <= end) block = block.up;
  const top = lineageOf(block).find(({ kind }) => !kind.block && !kind.container) ?? block;
  if (top.kind.container || isOuterElement(top)) return [{ start: 0, end: source.count }];
  const last = Math.max(source.lastIndexOf(top), ...lateTagsOf([top]));
  return [{ start: startIndexOf(top), end: Math.max(endIndexOf(top), last + 1) }];
}

function lateTagsOf(nodes: readonly MarkupNode[]): number[] {
  return nodes.flatMap((node) =>
    node.type === "element" && node.tree.syntax.recoversLikeBrowser ? (lateEndTagOf(node) ?? []) : [],
  );
}
