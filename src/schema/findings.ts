import type { Place } from "../dtd/error.js";

/** A fault that was worked around, or something that was passed over. Lines and columns count from 1. */
export interface SchemaWarning {
  readonly code: string;
  readonly message: string;
  /** The name or location of the file. */
  readonly source: string;
  readonly line: number;
  readonly column: number;
}

/** A file or definition that a schema refers to, and that was not found. */
export interface UnresolvedReference extends Omit<SchemaWarning, "code"> {
  readonly kind: "import" | "include" | "element" | "attribute" | "type" | "group" | "attributeGroup";
  /** A definition's name without its prefix, or a file's location. An import without one has its namespace here. */
  readonly name: string;
  readonly namespace: string;
}

/** @internal Collects both lists. A file that is included twice reports each of its faults once. */
export class Findings {
  readonly #warnings = new Map<string, SchemaWarning>();
  readonly #unresolved = new Map<string, UnresolvedReference>();

  warn(place: Place, code: string, message: string): void {
    const warning = Object.freeze({ code, message, ...place });
    this.#warnings.set(JSON.stringify(warning), warning);
  }

  miss(place: Place, reference: Omit<UnresolvedReference, keyof Place>): void {
    const entry = Object.freeze({ ...reference, ...place });
    this.#unresolved.set(JSON.stringify(entry), entry);
  }

  /** Both lists, in the order of the files and of their lines. */
  sorted(sources: readonly string[]): [readonly SchemaWarning[], readonly UnresolvedReference[]] {
    const ranks = new Map(sources.map((source, rank) => [source, rank]));
    const rank = ({ source }: Place): number => ranks.get(source) ?? 0;
    const sort = <T extends Place>(found: Map<string, T>): readonly T[] =>
      Object.freeze(
        [...found.values()].sort((a, b) => rank(a) - rank(b) || a.line - b.line || a.column - b.column),
      );
    return [sort(this.#warnings), sort(this.#unresolved)];
  }
}
