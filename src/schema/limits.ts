import { limitsOver } from "../dtd/limits.js";
import { LimitError } from "../errors.js";

/** Past one of these, loading a schema throws a `LimitError`. `Infinity` lifts a limit. */
export interface SchemaLimits {
  /** Files that are read. */
  readonly files: number;
  /** Characters in all of them. */
  readonly schemaSize: number;
  /** XML elements open at once in a file. */
  readonly depth: number;
  /** Characters that the entity references of one file may expand to. */
  readonly entityExpansion: number;
  /** Groups inside one another, or types that are built on one another. */
  readonly groupDepth: number;
  /** Elements, wildcards and groups in one content model, once its groups and bases are written out. */
  readonly modelSize: number;
  /** The same for all models together, with their attributes. */
  readonly expansion: number;
}

const DEFAULT_LIMITS: SchemaLimits = {
  files: 4096,
  schemaSize: 64_000_000,
  depth: 1024,
  entityExpansion: 10_000_000,
  groupDepth: 128,
  modelSize: 65_536,
  expansion: 5_000_000,
};

const SUBJECTS = {
  files: "the number of schema files",
  schemaSize: "the size of the schema",
  groupDepth: "the nesting of groups or types",
  modelSize: "the size of a content model",
  expansion: "the size of all content models",
};

export function resolveSchemaLimits(given: Partial<SchemaLimits> | undefined): SchemaLimits {
  return limitsOver(DEFAULT_LIMITS, given, "schema");
}

/** @internal */
export function checkLimit(limits: SchemaLimits, name: keyof typeof SUBJECTS, value: number): void {
  if (value > limits[name]) throw new LimitError(name, limits[name], SUBJECTS[name]);
}
