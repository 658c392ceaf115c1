/**
 * Running totals over a list that changes. They are worked out only as far as they are asked for, so a
 * change costs nothing and a question near the last change costs little.
 */
export class PrefixSums<Item> {
  readonly #starts = [0];
  #known = 0;
  readonly #items: readonly Item[];
  readonly #sizeOf: (item: Item) => number;

  constructor(items: readonly Item[], sizeOf: (item: Item) => number) {
    this.#items = items;
    this.#sizeOf = sizeOf;
  }

  /** The item at `index` has another size, or items came or went there. */
  invalidate(index: number): void {
    if (index < this.#known) this.#known = index;
  }

  /** The total size of the items before `index`. */
  startOf(index: number): number {
    while (this.#known < index) this.#advance();
    return this.#starts[index];
  }

  /** The index of the item that holds `offset`, or of the last item if that lies beyond them all. */
  find(offset: number): number {
    const starts = this.#starts;
    const items = this.#items;
    while (this.#known < items.length && starts[this.#known] <= offset) this.#advance();
    let low = 0;
    let high = Math.min(this.#known, items.length - 1);
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #advance(): void {
    const index = this.#known++;
    this.#starts[index + 1] = this.#starts[index] + this.#sizeOf(this.#items[index]);
  }
}
