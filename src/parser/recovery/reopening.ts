// `reopens`: formatting that something else ended goes on in the content that follows.
// https://html.spec.whatwg.org/multipage/parsing.html#reconstruct-the-active-formatting-elements

import type { FormattingEntry } from "../structure/formatting-list.js";
import type { TreeEmitter } from "../structure/tree-emitter.js";
import { fosterIfStray } from "./fostering.js";

export function reopenFormatting(tree: TreeEmitter): void {
  let first = tree.formatting.last;
  if (first === null || !tree.formatting.waiting) return;
  while (first.previous !== null && first.previous.element.status !== "open") first = first.previous;
  fosterIfStray(tree, tree.stack.top, true);
  for (let entry: FormattingEntry | null = first; entry !== null; entry = entry.next) openCopy(tree, entry);
}

export function openCopy(tree: TreeEmitter, entry: FormattingEntry): void {
  const { type, tag } = entry.element;
  tree.formatting.replace(entry, tree.imply(type, tag.attributes));
}
