// The rule `follows`: an element with an attribute such as `v-else` must come right after one with `v-if`.

import { isBlank } from "../../parser/internal.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Extent } from "../source/ranges.js";
import { Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { inTheWay } from "../template/code.js";

/**
 * Refuses an edit that has parted two such elements, in or just after the tokens that it changed. A node that it has
 * `placed` between them parts them too if it begins a chain of its own.
 */
export function checkChains(tree: Tree, { start, end }: Extent, placed: readonly MarkupNode[]): void {
  const { source, grammar } = tree;
  if (!grammar.language?.follows.length) return;
  for (let index = start; index < source.count; index++) {
    const owner = source.ownerAt(index);
    const needed = owner === null || source.roleAt(index) !== Role.Start ? null : neededBefore(owner);
    if (owner !== null && needed !== null) {
      const before = neighbourOf(owner, "previousSibling");
      if (before === null || !hasAny(before, needed))
        throw inTheWay(tree, index, `this element must come right after one with ${needed.join(" or ")}`);
      if (!placed.includes(owner) && placed.includes(headOf(before)))
        throw inTheWay(tree, index, "this element would come to depend on the new one before it");
    }
    if (index > end && owner !== null && counts(owner)) return;
  }
}

/** Refuses to take away the head of a chain. The rest would be left alone, or would join the chain before it. */
export function checkNotLeading(nodes: readonly MarkupNode[]): void {
  const [first, last] = [nodes.find(counts), nodes.at(-1)];
  if (first === undefined || last === undefined || !first.tree.grammar.language?.follows.length) return;
  const next = neighbourOf(last, "nextSibling");
  if (next === null || neededBefore(next) === null || nodes.filter(counts).every(neededBefore)) return;
  throw inTheWay(next.tree, next.tree.source.firstIndexOf(next), "this element depends on the one before it");
}

/** Refuses to take away the attribute that makes an element the head of a chain, or a link in it. */
export function checkNotLinking(element: MarkupNode, attribute: string): void {
  const next = element.tree.grammar.language?.follows.length ? neighbourOf(element, "nextSibling") : null;
  if (next === null || !neededBefore(next)?.includes(attribute) || !hasAny(element, [attribute])) return;
  throw inTheWay(
    next.tree,
    next.tree.source.firstIndexOf(next),
    `this element depends on the ${attribute} before it`,
  );
}

/** The first element of the chain that `link` is in. */
function headOf(link: MarkupNode): MarkupNode {
  for (let head = link; ; ) {
    const before = neededBefore(head) && neighbourOf(head, "previousSibling");
    if (before === null) return head;
    head = before;
  }
}

function neededBefore(node: MarkupNode): readonly string[] | null {
  return node.tree.grammar.language?.follows.find(({ subjects }) => hasAny(node, subjects))?.values ?? null;
}

function hasAny(node: MarkupNode | null, attributes: readonly string[]): boolean {
  return node?.type === "element" && attributes.some((name) => node.hasAttribute(name));
}

function neighbourOf(node: MarkupNode, side: "previousSibling" | "nextSibling"): MarkupNode | null {
  let at = node[side];
  while (at !== null && !counts(at)) at = at[side];
  return at;
}

function counts(node: MarkupNode): boolean {
  return node.type !== "comment" && !(node.type === "text" && isBlank(node.text));
}
