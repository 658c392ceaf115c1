import type { MarkupElement } from "../elements/element.js";
import { parentOf } from "../model/cursor.js";
import { type MarkupNode, unlink } from "../nodes/node.js";
import type { Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Excerpt } from "./excerpt.js";
import type { Identities } from "./identity.js";
import type { Trial } from "./trial.js";

/** Makes the window at token `start` what the trial read, with the document's own nodes wherever it can. */
export function adopt(
  tree: Tree,
  start: number,
  intended: Excerpt,
  trial: Trial,
  identities: Identities,
): void {
  const real = <Node extends MarkupNode>(node: Node): Node => (identities.get(node) ?? node) as Node;
  const places = trial.steps
    .filter(({ leaving }) => !leaving)
    .map(({ node }) => ({ node, parent: real(parentOf(node)), previous: node.previousSibling }));
  let offset = 0;
  const tokens = trial.tokens.map((token): Token => {
    const passage = trial.passage.slice(offset, offset + token.passage.text.length);
    offset += passage.text.length;
    return { ...token, owner: token.owner && real(token.owner), passage };
  });
  for (const { node } of places) unlink(node);

  const kept = new Set(identities.values());
  for (const { node, leaving } of intended.steps) if (!leaving && !kept.has(node)) tree.detach(node);
  replaceTokens(tree, start, intended.tokens, tokens);
  for (const { node: read, parent, previous } of places) {
    const node = real(read);
    if (tree.repairs.isDisplaced(read)) tree.repairs.noteDisplaced(node);
    if (node.type === "element" && read.type === "element" && !node.kind.matches(read.kind)) {
      tree.rekind(node, read.kind);
    }
    moveAfter(tree, node, parent, previous && real(previous));
  }
  if (trial.hasReplacingTag) tree.repairs.noteReplacingTag();
}

function moveAfter(tree: Tree, node: MarkupNode, parent: MarkupElement, previous: MarkupNode | null): void {
  if (node.up === parent && node.previousSibling === previous) return;
  if (node.up !== null) tree.detach(node);
  tree.attach(node, { parent, next: previous === null ? parent.first : previous.next });
}

function replaceTokens(tree: Tree, start: number, before: readonly Token[], after: readonly Token[]): void {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && sameToken(before[head], after[head])) head++;
  while (
    head + tail < shortest &&
    sameToken(before[before.length - 1 - tail], after[after.length - 1 - tail])
  )
    tail++;
  if (head + tail === before.length && before.length === after.length) return;
  tree.splice(start + head, before.length - head - tail, after.slice(head, after.length - tail));
}

function sameToken(a: Token, b: Token): boolean {
  if (a.owner !== b.owner || a.role !== b.role || a.anchor !== b.anchor) return false;
  if (a.passage.text !== b.passage.text) return false;
  if (typeof a.value !== "object" || typeof b.value !== "object") return a.value === b.value;
  return a.passage.text !== "" && a.value.state === b.value.state;
}
