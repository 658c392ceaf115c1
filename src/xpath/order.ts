import type { MarkupNode } from "../document/index.js";
import { memory } from "./memory.js";
import { EVERY_TEMPLATE, type Node, nextNode, topOf, treeNodeOf } from "./nodes.js";

type Ranks = Map<MarkupNode, number>;

const numberings = memory<{ near: Ranks; all: Ranks }>(() => ({ near: new Map(), all: new Map() }));

/** The nodes in document order, each once. `asked` is the node that the query began at. */
export function inDocumentOrder(nodes: Node[], asked: MarkupNode): Node[] {
  if (nodes.length < 2) return nodes;
  const ranks = ranksFor(nodes, asked);
  const ranked = nodes.map((node) => ({
    node,
    rank: ranks.get(treeNodeOf(node)) as number,
    index: node.type === "attribute" ? node.index : -1,
  }));
  type Entry = (typeof ranked)[number];
  const compare = (a: Entry, b: Entry): number => a.rank - b.rank || a.index - b.index;
  return ranked
    .sort(compare)
    .filter((entry, at) => at === 0 || compare(ranked[at - 1], entry) !== 0)
    .map(({ node }) => node);
}

/**
 * The first query after an edit numbers only what is in the node asked, if that will do. So a loop that asks and
 * edits one row at a time does not number the whole document for each.
 */
function ranksFor(nodes: readonly Node[], asked: MarkupNode): Ranks {
  const { near, all } = numberings(asked.document);
  if (all.size === 0 && asked.up !== null) {
    if (near.size === 0) number(asked, near);
    if (nodes.every((node) => near.has(treeNodeOf(node)))) return near;
  }
  for (const node of nodes) if (!all.has(treeNodeOf(node))) number(topOf(treeNodeOf(node)), all);
  return all;
}

function number(root: MarkupNode, ranks: Ranks): void {
  for (let at: MarkupNode | null = root; at !== null; at = nextNode(at, root, EVERY_TEMPLATE)) {
    ranks.set(at, ranks.size);
  }
}
