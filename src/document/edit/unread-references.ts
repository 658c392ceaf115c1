// A reference to an entity that was not read is text in the tree. Written back as text, `&mdash;` would be lost.

import { DECLARED_REFERENCES } from "../../markup/well-formed.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";

/** Refuses new text that repeats such a reference from the `old` source, unless the source that is `kept` still has it. */
export function checkNotRespelled({ tree }: MarkupNode, text: string, old: () => string, kept = ""): void {
  if (!tree.syntax.hasMarkupEntities || tree.doctype === null || !text.includes("&")) return;
  for (const [reference, name] of old().matchAll(DECLARED_REFERENCES)) {
    const isUnread = name !== undefined && tree.dtd.getEntity(name)?.text === undefined;
    if (isUnread && text.includes(reference) && !kept.includes(reference))
      throw refusal(
        `${reference} was not read, and would become text; read the document with its DTD and entities`,
      );
  }
}
