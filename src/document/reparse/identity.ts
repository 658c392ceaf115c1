import type { MarkupNode } from "../nodes/node.js";
import { Role, type Token } from "../source/token.js";
import type { Excerpt } from "./excerpt.js";
import type { Trial } from "./trial.js";

/** For the nodes of a trial, the nodes of the document that they are. A node that has none is new. */
export type Identities = ReadonlyMap<MarkupNode, MarkupNode>;

/** An excerpt with the same outline as a trial, and what its nodes are. Null for the document's own. */
export interface Model {
  readonly excerpt: Excerpt;
  readonly identities: Identities | null;
}

/** Matches nodes by their place in the outline, then by where their tokens begin, then by name. */
export function identify(trial: Trial, intended: Excerpt, model: Model | null): Identities {
  const identities = new Map<MarkupNode, MarkupNode>();
  const taken = new Set<MarkupNode>();
  const pair = (node: MarkupNode, real: MarkupNode | null | undefined): void => {
    if (!real || real.type !== node.type || identities.has(node) || taken.has(real)) return;
    identities.set(node, real);
    taken.add(real);
  };
  for (const [depth, element] of trial.left.entries()) pair(element, intended.left[depth]);
  for (const [at, { node }] of model?.excerpt.outline.entries() ?? []) {
    pair(trial.outline[at].node, model?.identities ? model.identities.get(node) : node);
  }
  for (const [proposed, read, offset] of overlaps(trial)) {
    if (read.owner !== null && offset === 0 && begins(read) && begins(proposed))
      pair(read.owner, proposed.owner);
  }
  if (model !== null) return identities;
  const spare = new Map<string, MarkupNode[]>();
  for (const { node, leaving } of intended.steps.toReversed()) {
    if (node.type !== "element" || leaving || taken.has(node)) continue;
    const named = spare.get(node.name) ?? [];
    named.push(node);
    spare.set(node.name, named);
  }
  for (const { node } of trial.steps) {
    if (node.type === "element" && !identities.has(node)) pair(node, spare.get(node.name)?.pop());
  }
  return identities;
}

function begins({ role }: Token): boolean {
  return role !== Role.End && role !== Role.Repeat;
}

/** A proposed token, a token that was read from some of it, and where in the first the shared text lies. */
type Overlap = readonly [proposed: Token, read: Token, start: number, end: number];

export function overlaps({ proposed, tokens }: Trial): Overlap[] {
  const found: Overlap[] = [];
  let index = 0;
  let used = 0;
  for (const token of proposed) {
    const { length } = token.passage.text;
    for (let done = 0; done < length; ) {
      const shared = Math.min(length - done, tokens[index].passage.text.length - used);
      if (shared > 0) found.push([token, tokens[index], done, done + shared]);
      done += shared;
      used += shared;
      if (used < tokens[index].passage.text.length) continue;
      index++;
      used = 0;
    }
  }
  return found;
}
