// A browser ignores the slash in `<partial /><form>…</form>`, and puts the form in the partial. Whoever wrote that
// slash most likely has a reader that honours it, so where such an element ends is only a guess.

import { hasIdleSlash, holdsOwnStartTag } from "../../markup/tags.js";
import type { MarkupElement } from "../elements/element.js";
import { lineageOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { hasWrittenEnd } from "./late-tags.js";
import { firstTokenOf } from "./source.js";

type Slashed = MarkupElement & { readonly implied: false };

/** Whether the element's tag is written with a slash that a browser ignores, and no end tag is surely its own. */
export function isLeftOpen(node: MarkupNode): node is Slashed {
  if (!isSlashed(node)) return false;
  if (!hasWrittenEnd(node)) return true;
  return node.kind.type.rawText === null
    ? mayHaveOthersEndTag(node)
    : holdsOwnStartTag(node.name, node.textContent);
}

export function isSlashed(node: MarkupNode): node is Slashed {
  if (node.type !== "element" || !node.tree.repairs.hasSlashed(node.kind.type)) return false;
  return hasIdleSlash(firstTokenOf(node).passage.text, node.kind.type);
}

/** Whether an element of the same name around it lacks an end tag. */
export function mayHaveOthersEndTag(element: MarkupElement): boolean {
  const { type } = element.kind;
  const lacksOne = (at: MarkupElement): boolean =>
    at !== element && at.kind.type === type && !at.implied && !isSlashed(at) && !hasWrittenEnd(at);
  return !type.omitEnd && lineageOf(element).some(lacksOne);
}
