import type { MarkupNode } from "../nodes/node.js";
import { Role, type Token } from "../source/token.js";
import type { Excerpt } from "./excerpt.js";
import type { Entry } from "./outline.js";
import type { Trial } from "./trial.js";

/** For the nodes of a trial, the nodes of the document that they are. A node that has none is new. */
export type Identities = ReadonlyMap<MarkupNode, MarkupNode>;

/** An outline that is the same as a trial's, and what its nodes are. Null if they are the document's own. */
export interface KnownReading {
  readonly outline: readonly Entry[];
  readonly identities: Identities | null;
}

/** Matches nodes by their place in the known outline, then by where their tokens begin, then by name. */
export function identify(trial: Trial, intended: Excerpt, known: KnownReading | null): Identities {
  const identities = new Map(trial.known);
  const taken = new Set(identities.values());
  const pair = (node: MarkupNode, real: MarkupNode | null | undefined): void => {
    if (!real || real.type !== node.type || identities.has(node) || taken.has(real)) return;
    identities.set(node, real);
    taken.add(real);
  };
  for (const [at, { node }] of known?.outline.entries() ?? []) {
    pair(trial.outline[at].node, known?.identities ? known.identities.get(node) : node);
  }
  for (const [proposed, read, offset] of trial.overlaps) {
    if (read.owner !== null && offset === 0 && begins(read) && begins(proposed))
      pair(read.owner, proposed.owner);
  }
  if (known !== null) return identities;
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
