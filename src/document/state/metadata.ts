import type { MarkupNode } from "../nodes/node.js";
import type { Token } from "../source/token.js";
import type { Operation } from "./journal.js";

/** A template is among them because what it holds does not count. */
const METADATA = new Set(["base", "link", "meta", "style", "template"]);

/**
 * Whether a change can affect the page's base URL, language or style sheets. Most cannot, and a loop that resolves
 * and rewrites every link, or inlines every style, must not read those again at each step.
 */
export function changesMetadata(operation: Operation, added: readonly Token[]): boolean {
  if (operation.type === "rekind") return true;
  if (operation.type === "displace") return false;
  if ("point" in operation) return isMetadata(operation.node) || operation.point.parent.name === "style";
  return operation.removed.some(spellsMetadata) || added.some(spellsMetadata);
}

function spellsMetadata({ owner }: Token): boolean {
  return isMetadata(owner);
}

function isMetadata(node: MarkupNode | null): boolean {
  if (node?.type === "element") return METADATA.has(node.name);
  return node?.type === "doctype" || node?.up?.name === "style";
}
