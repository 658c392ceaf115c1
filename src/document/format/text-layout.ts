/** Indentation stops growing here, or the output would be quadratic in the depth. */
const WIDEST_INDENT = 80;

/** Lays out plain text. Separators are owed until text follows, so none is left at either end or doubled. */
export class TextLayout {
  readonly #parts: string[] = [];
  readonly #indents = [""];
  /** Line ends that blocks ask for, of which the most counts, and those written out, which add up. */
  #breaks = 0;
  #newlines = 0;
  #gap = "";
  /** The beginning of the next line, if a list item has begun and has no text yet. */
  #marker: string | null = null;
  /** A cell has begun and has no text yet. A block in it starts where the cell does. */
  #inFreshCell = false;

  /** Text whose white space is already as it should be, without line ends. */
  write(text: string): void {
    if (text === "") return;
    const lineEnds = this.#parts.length === 0 ? 0 : Math.max(this.#breaks, this.#newlines);
    if (lineEnds > 0 || this.#parts.length === 0) {
      this.#parts.push("\n".repeat(lineEnds), this.#marker ?? this.#indent, this.#gap.replace(" ", ""));
    } else this.#parts.push(this.#gap);
    this.#parts.push(text);
    this.#breaks = this.#newlines = 0;
    this.#gap = "";
    this.#marker = null;
    this.#inFreshCell = false;
  }

  space(): void {
    this.#gap ||= " ";
  }

  newline(): void {
    if (!this.#inFreshCell) this.#newlines = Math.max(this.#breaks, this.#newlines) + 1;
  }

  /** Asks for a new line (1) or a blank line (2). */
  separate(lineEnds: number): void {
    if (this.#inFreshCell || this.#marker !== null) return;
    this.#breaks = Math.max(this.#breaks, lineEnds);
    this.#gap = "";
  }

  /** Begins a cell this many columns further on. */
  startCell(columns: number): void {
    if (columns > 0) this.#gap = this.#gap.replace(" ", "") + "\t".repeat(columns);
    this.#inFreshCell = true;
  }

  endCell(): void {
    if (!this.#inFreshCell) this.#breaks = this.#newlines = 0;
    this.#inFreshCell = false;
  }

  /** Indents what follows by the width of `marker`, which takes that room on the first line. */
  startIndent(marker: string): void {
    const line = (this.#marker ?? this.#indent).slice(0, WIDEST_INDENT) + marker;
    if (marker.trim() !== "" || this.#marker !== null) this.#marker = line;
    this.#indents.push(" ".repeat(line.length));
  }

  endIndent(): void {
    this.#indents.pop();
    this.#marker = null;
  }

  toString(): string {
    return this.#parts.join("");
  }

  get #indent(): string {
    return this.#indents[this.#indents.length - 1];
  }
}
