// An edit may rest only on those edges of an element that every reader of the file finds at the same place. The `li` of
// `{% for %}<li>a{% endfor %}` has a sure start, but where it ends depends on how often the loop runs.

import type { MarkupNode } from "../nodes/node.js";
import { endTagIndexOf } from "../source/edges.js";
import { isLeftOpen, isSlashed } from "../source/slashes.js";
import {
  checkEndInTemplate,
  checkInThisFile,
  checkStartInTemplate,
  checkSuppliedInTemplate,
} from "./branches.js";
import { checkEndNotGuessed, guessedEnd } from "./open-slashes.js";
import { checkCutsNoUnreadCode } from "./other-code.js";
import type { Part } from "./plan.js";

/** Refuses an edit unless this part of the node is sure. */
export function requireSure(node: MarkupNode, part: Part): void {
  // The text of `<script src=a /><p>b` is markup to whoever wrote that slash.
  if (node.type !== "element" && node.up?.kind.type.rawText && isLeftOpen(node.up)) throw guessedEnd(node.up);
  if (node.type !== "element" || node.kind.container) return;
  const isTemplate = node.tree.grammar.language !== null;
  if (isTemplate) checkInThisFile(node);
  if (isLeftOpen(node)) {
    // The tag of `<partial />` can go alone, but nothing can go after it and be inside.
    if (part === "tags" && endTagIndexOf(node) === undefined && node.kind.type.rawText === null) return;
    if (part === "afterStart" || part === "beforeEnd" || part === "content") throw guessedEnd(node);
  }
  if (part === "beforeStart" || part === "afterStart") return;
  if (isTemplate && part !== "beforeEnd" && part !== "afterEnd") checkStartInTemplate(node);
  checkEndNotGuessed(node, part === "tags");
  checkCutsNoUnreadCode(node);
  if (isTemplate) checkEndInTemplate(node, part !== "beforeEnd");
}

/** An omitted tag that an edit writes out makes an edge of an old element certain, so that must be sure too. */
export function requireSureTags(owners: readonly MarkupNode[], fresh: ReadonlySet<MarkupNode>): void {
  for (const owner of owners) {
    if (owner.type !== "element" || !owner.isConnected) continue;
    if (!fresh.has(owner) && isSlashed(owner)) throw guessedEnd(owner);
    if (owner.tree.grammar.language !== null) checkSuppliedInTemplate(owner, fresh);
  }
}
