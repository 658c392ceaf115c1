import { Lines } from "../parser/internal.js";

/** The lines of a source, which are found only if someone asks. */
export class Places {
  private lines: Lines | null = null;

  constructor(private readonly source: string) {}

  of(offset: number): { readonly line: number; readonly column: number } {
    if (this.lines === null) {
      this.lines = new Lines();
      this.lines.add(this.source);
    }
    return this.lines.placeOf(offset);
  }
}

/** A range in the form of parse5's `sourceCodeLocation`. */
export class SourceCodeLocation {
  readonly #places: Places;

  constructor(
    readonly startOffset: number,
    readonly endOffset: number,
    places: Places,
  ) {
    this.#places = places;
  }

  get startLine(): number {
    return this.#places.of(this.startOffset).line;
  }

  get startCol(): number {
    return this.#places.of(this.startOffset).column;
  }

  get endLine(): number {
    return this.#places.of(this.endOffset).line;
  }

  get endCol(): number {
    return this.#places.of(this.endOffset).column;
  }

  toJSON(): Record<string, number> {
    const { startLine, startCol, startOffset, endLine, endCol, endOffset } = this;
    return { startLine, startCol, startOffset, endLine, endCol, endOffset };
  }
}
