import type { MarkupElement } from "../elements/element.js";
import { integerOf } from "../model/html.js";

/** Spans count only up to this column, or the output could be quadratic in the number of cells. */
const WIDEST = 1000;

/** Places the cells of one group of rows in columns. A span ends with its group, as in a browser. */
export class TableGrid {
  /** For each column, the first row that no cell above reaches into. */
  readonly #freeFrom: number[] = [];
  #row = -1;
  /** The column at which the row's last cell began, and the one after its end. */
  #last = 0;
  #next = 0;

  startRow(): void {
    this.#row++;
    this.#last = this.#next = 0;
  }

  /** Takes the row's next cell, and gives how many columns it lies past the last one, or past the row's start. */
  place(cell: MarkupElement): number {
    let column = this.#next;
    while (column < this.#freeFrom.length && this.#freeFrom[column] > this.#row) column++;
    const width = Math.max(1, Math.min(integerOf(cell, "colspan") ?? 1, WIDEST - column));
    const height = integerOf(cell, "rowspan") ?? 1;
    const end = height === 0 ? Number.POSITIVE_INFINITY : this.#row + height;
    this.#next = column + width;
    for (let at = column; at < Math.min(this.#next, WIDEST); at++) {
      this.#freeFrom[at] = Math.max(this.#freeFrom[at] ?? 0, end);
    }
    const distance = column - this.#last;
    this.#last = column;
    return distance;
  }
}
