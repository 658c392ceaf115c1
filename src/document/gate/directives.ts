// Content stays under the attributes that decide on it, such as `v-if`. See `markup/directives.ts`.

import { directiveIn, filledByDirective, leavesDirective } from "../../markup/directives.js";
import type { MarkupElement } from "../elements/element.js";
import { lineageOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import type { Operation } from "../state/journal.js";

export function checkDirectivesKept(operations: readonly Operation[]): void {
  let homes: Map<MarkupNode, MarkupElement> | undefined;
  for (const operation of operations) {
    if (operation.type === "detach") {
      homes ??= new Map();
      if (!homes.has(operation.node)) homes.set(operation.node, operation.point.parent);
    } else if (operation.type === "splice") {
      for (const { owner } of operation.count > 0 ? operation.removed : [])
        if (owner?.type === "text") checkNotFilled(owner.up);
    } else if (operation.type === "attach") {
      checkNotFilled(operation.point.parent);
      const home = homes?.get(operation.node);
      if (home !== undefined && home !== operation.point.parent) checkMayLeave(home, operation.point.parent);
    }
  }
}

/** In a plain page the content is shown until the script has run, and so is worth editing. A compiler drops it. */
function checkNotFilled(element: MarkupElement | null): void {
  if (element === null || element.kind.container || !element.tree.grammar.language?.keepsCase) return;
  const name = directiveIn(element.attributes, "fills", element.tree.grammar);
  if (name !== null) throw refusal(filledByDirective(name));
}

/** Moving content out of a condition is what the caller asked for. Losing the condition, or a `v-pre`, is not. */
export function checkMayLeave(home: MarkupElement, parent: MarkupElement): void {
  if (home.kind.container) return;
  const lost = home.isConnected ? null : directiveIn(home.attributes, "governs", home.tree.grammar);
  const name = lost ?? (shieldAround(parent) === null ? shieldAround(home) : null);
  if (name !== null) throw refusal(leavesDirective(name));
}

function shieldAround(element: MarkupElement): string | null {
  const { grammar } = element.tree;
  const names = lineageOf(element).map((at) =>
    at.kind.container ? null : directiveIn(at.attributes, "shields", grammar),
  );
  return names.find((name) => name !== null) ?? null;
}
