import { UsageError } from "../../errors.js";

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
  if (given === undefined) return DEFAULT_LIMITS;
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      const known = Object.keys(DEFAULT_LIMITS).join(", ");
      throw new UsageError("invalid-option", `there is no limit "${name}"; the limits are ${known}`);
    }
    if (typeof value !== "number" || !(value > 0)) {
      throw new UsageError(
        "invalid-option",
        `limits.${name} must be a positive number, not ${String(value)}`,
      );
    }
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(entries) };
}
