import { subtreeOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { endIndexOf, startIndexOf } from "../source/edges.js";
import { markupOfNodes } from "../source/markup.js";
import { isLeftOpen } from "../source/slashes.js";
import { sourceOf, tokensOf } from "../source/source.js";
import { passageOf, Role } from "../source/token.js";

/**
 * The markup of neighbouring siblings. Where code or a tag such as `<partial />` stands among them it is their source with nothing added, since a
 * tag that is written out could land in a loop or a branch. The same goes for tags that are compiled, since a compiler
 * implies none.
 */
export function markupWithCode(nodes: readonly MarkupNode[]): string {
  const hasCode = (node: MarkupNode): boolean =>
    node.type === "instruction" || tokensOf(node).some(({ role }) => role === Role.Repeat);
  const language = nodes[0]?.tree.grammar.language;
  const isAsWritten = (node: MarkupNode): boolean => (language ? hasCode(node) : false) || isLeftOpen(node);
  if (!language?.keepsCase && !nodes.flatMap(subtreeOf).some(isAsWritten)) return markupOfNodes(nodes);
  const start = nodes.reduce((least, node) => Math.min(least, startIndexOf(node)), Number.POSITIVE_INFINITY);
  const end = nodes.reduce((most, node) => Math.max(most, endIndexOf(node)), start);
  return passageOf(sourceOf(nodes[0]).slice(start, end)).text;
}
