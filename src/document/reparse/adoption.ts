import { sameLeftovers } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { parentOf } from "../model/cursor.js";
import { type MarkupNode, unlink } from "../nodes/node.js";
import { type Checkpoint, Flag, has, type Nesting, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Excerpt } from "./excerpt.js";
import type { Identities } from "./identity.js";
import type { Trial } from "./trial.js";

type Real = <Node extends MarkupNode>(node: Node) => Node;

/** Makes the window at token `start` what the trial read, with the document's own nodes wherever it can. */
export function adopt(
  tree: Tree,
  start: number,
  intended: Excerpt,
  trial: Trial,
  identities: Identities,
): void {
  const real: Real = <Node extends MarkupNode>(node: Node) => (identities.get(node) ?? node) as Node;
  const places = trial.steps
    .filter(({ leaving }) => !leaving)
    .map(({ node }) => ({
      node,
      parent: trial.holders.get(parentOf(node)) ?? real(parentOf(node)),
      previous: node.previousSibling,
    }));
  for (const { node } of places) tree.setDisplaced(real(node), tree.repairs.isDisplaced(node));
  for (const node of trial.bystanders)
    if (tree.repairs.isDisplaced(node)) tree.setDisplaced(real(node), true);
  const tokens = tokensFor(tree, trial, real);
  for (const { node } of places) unlink(node);

  const kept = new Set(identities.values());
  for (const { node, leaving } of intended.steps) if (!leaving && !kept.has(node)) tree.detach(node);
  replaceTokens(tree, start, intended.tokens, tokens);
  for (const { node: read, parent, previous } of places) {
    const node = real(read);
    if (node.type === "element" && read.type === "element" && !node.kind.matches(read.kind)) {
      tree.rekind(node, read.kind);
    }
    moveAfter(tree, node, parent, previous && real(previous));
  }
}

/** The trial's tokens, with the document's own nodes and with the passages that remember their bytes. */
function tokensFor(tree: Tree, trial: Trial, real: Real): Token[] {
  const supplied = new Set(
    trial.overlaps.flatMap(([proposed, read]) => (has(proposed, Flag.Supplied) ? [read] : [])),
  );
  const nestings = new RealNestings(tree, real);
  let offset = 0;
  return trial.tokens.map((token) => {
    const { owner, role, value } = token;
    const passage = trial.passage.slice(offset, offset + token.passage.text.length);
    offset += passage.text.length;
    const flags = token.flags | (supplied.has(token) && owner?.type !== "text" ? Flag.Supplied : 0);
    return {
      owner: owner && real(owner),
      role,
      passage,
      flags,
      checkpoint: nestings.checkpointFor(token),
      value,
    };
  });
}

class RealNestings {
  readonly #known = new Map<Nesting, { readonly nesting: Nesting; readonly regular: boolean }>();
  readonly #tree: Tree;
  readonly #real: Real;

  constructor(tree: Tree, real: Real) {
    this.#tree = tree;
    this.#real = real;
  }

  /** A checkpoint is kept only if it says more than the tree does. */
  checkpointFor(token: Token): Checkpoint | undefined {
    if (token.checkpoint === undefined) return undefined;
    const unknown: Nesting[] = [];
    let at: Nesting | null = token.checkpoint.nesting;
    for (; at !== null && !this.#known.has(at); at = at.outer) unknown.push(at);
    let inner = at === null ? undefined : this.#known.get(at);
    for (const nesting of unknown.reverse()) {
      const element = this.#real(nesting.element);
      const regular = inner?.regular !== false && !this.#tree.repairs.isDisplaced(element);
      inner = { nesting: { element, outer: inner?.nesting ?? null }, regular };
      this.#known.set(nesting, inner);
    }
    if (inner === undefined || (inner.regular && has(token, Flag.Settled))) return undefined;
    return { nesting: inner.nesting, leftovers: token.checkpoint.leftovers };
  }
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
  if (head + tail < before.length || before.length !== after.length) {
    tree.splice(start + head, before.length - head - tail, after.slice(head, after.length - tail));
  }
  annotate(tree, start, before.slice(0, head), after.slice(0, head));
  annotate(
    tree,
    start + after.length - tail,
    before.slice(before.length - tail),
    after.slice(after.length - tail),
  );
}

function annotate(tree: Tree, start: number, before: readonly Token[], after: readonly Token[]): void {
  const differs = (token: Token, at: number): boolean =>
    token.flags !== before[at].flags || !sameCheckpoint(token.checkpoint, before[at].checkpoint);
  const first = after.findIndex(differs);
  if (first >= 0) tree.annotate(start + first, after.slice(first, after.findLastIndex(differs) + 1));
}

function sameCheckpoint(a: Checkpoint | undefined, b: Checkpoint | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  let [x, y]: (Nesting | null)[] = [a.nesting, b.nesting];
  while (x !== null && x.element === y?.element) [x, y] = [x.outer, y.outer];
  return x === y && sameLeftovers(a.leftovers, b.leftovers);
}

function sameToken(a: Token, b: Token): boolean {
  if (a.owner !== b.owner || a.role !== b.role || a.passage.text !== b.passage.text) return false;
  if (typeof a.value !== "object" || typeof b.value !== "object") return a.value === b.value;
  return a.passage.text !== "" && a.value.state === b.value.state;
}
