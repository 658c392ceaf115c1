export interface Place {
  readonly line: number;
  readonly column: number;
}

export type LineEnd = "\n" | "\r\n" | "\r";

/** Follows the line ends of text that arrives in chunks. Old lines can be forgotten, to keep memory flat. */
export class Lines {
  #starts = [0];
  #forgotten = 0;
  #length = 0;
  #endsInReturn = false;
  readonly #counts: Record<LineEnd, number> = { "\n": 0, "\r\n": 0, "\r": 0 };

  add(text: string): void {
    if (text === "") return;
    const starts = this.#starts;
    const counts = this.#counts;
    const ends = /\r\n?|\n/g;
    if (this.#endsInReturn && text[0] === "\n") {
      starts[starts.length - 1]++;
      counts["\r"]--;
      counts["\r\n"]++;
      ends.lastIndex = 1;
    }
    while (ends.test(text)) {
      const after = ends.lastIndex;
      starts.push(this.#length + after);
      counts[text[after - 1] === "\r" ? "\r" : text[after - 2] === "\r" ? "\r\n" : "\n"]++;
    }
    this.#endsInReturn = text.endsWith("\r");
    this.#length += text.length;
  }

  placeOf(offset: number): Place {
    const index = this.#indexOf(offset);
    return { line: this.#forgotten + index + 1, column: offset - this.#starts[index] + 1 };
  }

  /** No place before `offset` will be asked for again. */
  forgetBefore(offset: number): void {
    const index = this.#indexOf(offset);
    if (index * 2 < this.#starts.length) return;
    this.#starts = this.#starts.slice(index);
    this.#forgotten += index;
  }

  get commonestEnd(): LineEnd {
    const counts = this.#counts;
    if (counts["\n"] >= counts["\r\n"] && counts["\n"] >= counts["\r"]) return "\n";
    return counts["\r\n"] >= counts["\r"] ? "\r\n" : "\r";
  }

  #indexOf(offset: number): number {
    let low = 0;
    let high = this.#starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.#starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
