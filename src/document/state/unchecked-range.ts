import type { Extent } from "../source/ranges.js";

/** The tokens that have changed, or whose nodes have, and that have not been parsed again since. */
export class UncheckedRange {
  #extent: Extent | null = null;

  get isEmpty(): boolean {
    return this.#extent === null;
  }

  add({ start, end }: Extent): void {
    const extent = this.#extent;
    this.#extent =
      extent === null
        ? { start, end }
        : { start: Math.min(start, extent.start), end: Math.max(end, extent.end) };
  }

  /** At `index`, `removed` tokens were replaced by `added` others. */
  followSplice(index: number, removed: number, added: number): void {
    const extent = this.#extent;
    if (extent !== null && extent.end > index) {
      this.#extent = { start: extent.start, end: Math.max(index, extent.end + added - removed) };
    }
    this.add({ start: index, end: index + added });
  }

  /** Gives the range and forgets it. Only the editor does so. */
  take(): Extent | null {
    const extent = this.#extent;
    this.#extent = null;
    return extent;
  }
}
