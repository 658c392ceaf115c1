// The rule `follows`: the `v-else` of `<p v-if=a></p><p v-else></p>` stays right after that `v-if`.

import { neededBefore } from "../../markup/chains.js";
import { isBlank } from "../../parser/internal.js";
import type { MarkupNode } from "../nodes/node.js";
import { endIndexOf, startIndexOf } from "../source/edges.js";
import { Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { inTheWay } from "../template/code.js";
import type { Change } from "./changes.js";
import type { Plan } from "./plan.js";

/** For the elements beside a plan that belong to a chain, the first element of that chain. */
export type Chains = ReadonlyMap<MarkupNode, MarkupNode>;

export function chainsNear({ source }: Tree, { target, takes }: Plan): Chains {
  const edges = takes.flatMap(({ start, end }) => [start, end]);
  if (target?.node.up) edges.push(startIndexOf(target.node), endIndexOf(target.node));
  const chains = new Map<MarkupNode, MarkupNode>();
  for (let index of edges) {
    while (index < source.count && !counts(source.ownerAt(index))) index++;
    const node = index < source.count ? source.ownerAt(index) : null;
    const head = node !== null && leadersOf(node) !== null ? headOf(node) : null;
    if (node !== null && head !== null) chains.set(node, head);
  }
  return chains;
}

/** Each such element must be in the chain that it was in, and each new one in some chain. */
export function checkChains(tree: Tree, chains: Chains, changes: readonly Change[]): void {
  const placed = changes.flatMap(({ old, added }) =>
    added.flatMap(
      ({ owner, role }) =>
        (role === Role.Start && !old.some((token) => token.owner === owner) && owner) || [],
    ),
  );
  for (const node of [...chains.keys(), ...placed]) {
    const needed = node.isConnected ? leadersOf(node) : null;
    const head = needed && headOf(node);
    if (needed === null || (head !== null && head === (chains.get(node) ?? head))) continue;
    const why =
      head === null
        ? `this element must come right after one with ${needed.join(" or ")}`
        : "this element depends on the one before it, and would come to depend on another";
    throw inTheWay(tree, tree.source.firstIndexOf(node), why);
  }
}

/** The first element of the chain that `link` is in, or null if the chain is broken. */
function headOf(link: MarkupNode): MarkupNode | null {
  let head = link;
  for (let needed = leadersOf(head); needed !== null; needed = leadersOf(head)) {
    let before = head.previousSibling;
    while (before !== null && !counts(before)) before = before.previousSibling;
    if (before === null || !hasAny(before, needed)) return null;
    head = before;
  }
  return head;
}

function leadersOf(node: MarkupNode): readonly string[] | null {
  const { language } = node.tree.grammar;
  return language !== null && node.type === "element" ? neededBefore(node.attributes, language) : null;
}

function hasAny(node: MarkupNode, attributes: readonly string[]): boolean {
  return node.type === "element" && attributes.some((name) => node.hasAttribute(name));
}

function counts(node: MarkupNode | null): boolean {
  return node !== null && node.type !== "comment" && !(node.type === "text" && isBlank(node.text));
}
