import { limitsOver } from "../../dtd/limits.js";

/** Past one of these a `LimitError` is thrown. `Infinity` lifts a limit. */
export interface Limits {
  /** Elements open at once. */
  readonly depth: number;
  /** Characters in one tag, comment, doctype or raw text element, which must be held whole. */
  readonly tokenSize: number;
  /** Characters in an `HTMLDocument`. Callbacks hold no document, and have no such limit. */
  readonly documentSize: number;
  /** Elements made per character read, beyond a first 100,000. Reopened formatting multiplies them. */
  readonly nodesPerCharacter: number;
  /** Characters that the entity references of one SGML or XML document may expand to. */
  readonly entityExpansion: number;
}

const DEFAULT_LIMITS: Limits = {
  depth: 200_000,
  tokenSize: 64_000_000,
  documentSize: 256_000_000,
  nodesPerCharacter: 2,
  entityExpansion: 10_000_000,
};

export function resolveLimits(given: Partial<Limits> | undefined): Limits {
  return given === undefined ? DEFAULT_LIMITS : limitsOver(DEFAULT_LIMITS, given);
}
