import { MarkupElement, type MarkupNode } from "../document/index.js";
import {
  DoctypeNode,
  isOnlyTrailing,
  type Loose,
  link,
  RemarkNode,
  Role,
  requireSure,
  strayName,
  subtreeOf,
  TextNode,
  type Token,
} from "../document/internal.js";
import type { Doctype } from "../parser/internal.js";
import { heaviestRising } from "./sequences.js";
import { isEmptyText, type Original, type Wanted } from "./shapes.js";

/**
 * A copy of a node's origin as the source spells it. The node is bound to the copy, and so are those of its descendants
 * that are still in their places. Whatever else has changed in it is changed once it is in the document.
 */
export function copyFor(wanted: Wanted): Loose {
  const { node: model } = wanted.origin as Original;
  requireSure(model, "whole");
  const copies = new Map<MarkupNode | null, MarkupNode>();
  for (const node of subtreeOf(model)) {
    if (isOnlyTrailing(node)) continue;
    const copy = blankCopyOf(node);
    if (node !== model) link(copy, copies.get(node.up) as MarkupElement, null);
    copies.set(node, copy);
  }
  for (const stack = [wanted]; stack.length > 0; ) {
    const parent = stack.pop() as Wanted;
    parent.node = copies.get((parent.origin as Original).node) ?? null;
    for (const child of childrenInPlace(parent)) {
      child.stays = true;
      stack.push(child);
    }
  }
  return { nodes: [copies.get(model) as MarkupNode], tokens: tokensOf(model, copies) };
}

function childrenInPlace({ children, origin: parent }: Wanted): readonly Wanted[] {
  const seen = new Set<Original>();
  const own = children.filter((child) => {
    const { origin } = child;
    const isOwn =
      origin?.parent === parent && !child.keeps && !isEmptyText(child) && !isOnlyTrailing(origin.node);
    return isOwn && !seen.has(origin) && seen.add(origin);
  });
  return heaviestRising(
    own,
    ({ origin }) => (origin as Original).index,
    () => 1,
  );
}

function blankCopyOf(node: MarkupNode): MarkupNode {
  if (node.type === "element") return new MarkupElement(node.kind);
  if (node.type === "doctype") return new DoctypeNode(node as unknown as Doctype);
  if (node.type === "text") return new TextNode();
  return node.type === "comment" ? new RemarkNode("comment") : new RemarkNode("instruction");
}

/** Stray tags are not copied, except in a template, where they may count in another branch. */
function tokensOf({ tree }: MarkupNode, copies: ReadonlyMap<MarkupNode | null, MarkupNode>): Token[] {
  const { source, grammar } = tree;
  const indexes = [...copies.keys()]
    .flatMap((node) => source.indexesOf(node as MarkupNode))
    .filter((index) => source.roleAt(index) !== Role.Trailing);
  const start = indexes.reduce((a, b) => Math.min(a, b));
  const last = indexes.reduce((a, b) => Math.max(a, b));
  return source.slice(start, last + 1).flatMap((token) => {
    const owner = copies.get(token.owner);
    if (owner !== undefined) return token.role === Role.Trailing ? [] : { ...token, owner };
    return token.owner === null && (grammar.language !== null || strayName(token) === null) ? token : [];
  });
}
