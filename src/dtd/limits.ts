import { UsageError } from "../errors.js";

/** Past one of these, loading a DTD throws a `LimitError`. `Infinity` lifts a limit. */
export interface DTDLimits {
  /** Characters that all the entity references in the DTD may expand to. Each counts as at least 32. */
  readonly entityExpansion: number;
  /** Entities open inside one another. */
  readonly entityDepth: number;
  /** Groups open inside one another in a content model. */
  readonly groupDepth: number;
  /** Names and groups in one content model. */
  readonly modelSize: number;
  /** Members of one `&` group. */
  readonly allGroupSize: number;
}

const DEFAULT_LIMITS: DTDLimits = {
  entityExpansion: 10_000_000,
  entityDepth: 64,
  groupDepth: 64,
  modelSize: 4096,
  allGroupSize: 128,
};

export function resolveDTDLimits(given: Partial<DTDLimits> | undefined): DTDLimits {
  return limitsOver(DEFAULT_LIMITS, given, "DTD");
}

export function limitsOver<T extends object>(
  defaults: T,
  given: Partial<T> | undefined,
  grammar?: string,
): T {
  const limits = { ...defaults };
  for (const [name, value] of Object.entries(given ?? {})) {
    if (value === undefined) continue;
    if (!Object.hasOwn(limits, name)) {
      const known = Object.keys(limits).join(", ");
      const subject = grammar === undefined ? "there is" : `a ${grammar} has`;
      throw new UsageError("invalid-option", `${subject} no limit "${name}"; the limits are ${known}`);
    }
    if (typeof value !== "number" || !(value > 0)) {
      throw new UsageError(
        "invalid-option",
        `limits.${name} must be a positive number, not ${String(value)}`,
      );
    }
    Object.assign(limits, { [name]: value });
  }
  return limits;
}
