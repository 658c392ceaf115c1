// The children of an element change in regions: what lies between two children that stay.

import type { MarkupNode } from "../document/index.js";
import { checkHolder, isOnlyTrailing, type Region, siblings } from "../document/internal.js";
import { UsageError } from "../errors.js";
import { markupOf } from "./markup.js";
import { elementOf, flatten, isEmptyText, type Wanted } from "./shapes.js";

/** An earlier step had a result that markup could express only by rearranging what the next one is about. */
export class Rearranged extends UsageError {
  constructor() {
    super("inexpressible-edit", "this edit cannot be written as markup: it would be read back differently");
  }
}

/** Those of these nodes that stay, and those that stay in a new element among them. */
export function stayingAmong(nodes: readonly Wanted[]): Wanted[] {
  return flatten(nodes, ({ lead }) => lead !== null).filter(({ stays }) => stays);
}

/** The regions in which the document's element differs from the wanted one, from the last to the first. */
export function regionsOf(element: Wanted, isNew: (node: Wanted) => boolean): Region[] {
  const parent = elementOf(element);
  const regions: Region[] = [];
  let previous: MarkupNode | null = null;
  let drafts: Wanted[] = [];
  for (const child of [...element.children, null]) {
    if (child !== null && !(child.stays && child.node?.up === parent)) {
      if (!isEmptyText(child)) drafts.push(child);
      continue;
    }
    const next = child?.node ?? null;
    const old = siblings(previous === null ? parent.first : previous.next, next);
    if (next !== null && (old.at(-1) ?? previous)?.next === null) throw new Rearranged();
    // White space from after `</body>` stays where it is written.
    while (old.length > 0 && isOnlyTrailing(old[old.length - 1])) old.pop();
    if (drafts.length > 0 && !parent.kind.container) checkHolder(parent.kind);
    if (old.length + drafts.length > 0) {
      const kept = stayingAmong(drafts);
      if (kept.some(({ node, origin }) => !node?.isConnected || node.up !== origin?.parent?.node))
        throw new Rearranged();
      const staying = new Set(kept.map(({ node }) => node as MarkupNode));
      const markup = flatten(drafts, isNew).every(isNew) ? markupOf(drafts, parent.kind, parent.tree) : null;
      regions.push({ type: "region", node: parent, previous, old, drafts, staying, markup });
    }
    [previous, drafts] = [next, []];
  }
  return regions.reverse();
}
