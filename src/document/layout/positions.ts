import type { Change } from "./changes.js";

/** A place in the text that follows edits. */
export interface Position {
  readonly offset: number;
}

interface Mark {
  /** After the gap, the offset less the shift that all marks there share. */
  value: number;
  afterGap: boolean;
  /** Nobody holds its position any more. */
  abandoned: boolean;
}

/** The marks that a change swallowed, and where they were. */
export type Displaced = ReadonlyMap<Mark, number>;

const abandonment = new FinalizationRegistry<Mark>((mark) => {
  mark.abandoned = true;
});

/**
 * Positions in order, on two stacks that meet at the last edit. An edit shifts all later ones in one step.
 */
export class Positions {
  readonly #before: Mark[] = [];
  readonly #after: Mark[] = [];
  #shift = 0;

  create(offset: number): Position {
    this.#moveGap(offset);
    const mark: Mark = { value: 0, afterGap: true, abandoned: false };
    this.#pushAfter(mark, offset);
    const offsetOf = (): number => this.#offsetOf(mark);
    const position = {
      get offset(): number {
        return offsetOf();
      },
    };
    abandonment.register(position, mark);
    return position;
  }

  /** A position in or at the change goes to the end of the new text, except that one at 0 stays there. */
  follow({ offset, removed, inserted, displaced }: Change): Displaced | undefined {
    const after = this.#after;
    if (after.length + this.#before.length === 0) return undefined;
    this.#moveGap(offset);
    const swallowed = new Map<Mark, number>();
    while (after.length > 0 && this.#offsetOf(after[after.length - 1]) <= offset + removed.length) {
      const [mark] = after.splice(-1);
      swallowed.set(mark, this.#offsetOf(mark));
    }
    this.#shift += inserted.length - removed.length;
    const end = offset + inserted.length;
    const moved = Array.from(swallowed, ([mark, old]) => ({
      mark,
      to: displaced?.get(mark) ?? (old === 0 ? 0 : end),
    }));
    for (const { mark, to } of moved.sort((a, b) => b.to - a.to)) this.#pushAfter(mark, to);
    return swallowed.size > 0 ? swallowed : undefined;
  }

  #offsetOf(mark: Mark): number {
    return mark.afterGap ? mark.value + this.#shift : mark.value;
  }

  /** Leaves just the marks that are less than `offset` before the gap. */
  #moveGap(offset: number): void {
    const before = this.#before;
    const after = this.#after;
    for (let mark = before.at(-1); mark !== undefined && mark.value >= offset; mark = before.at(-1)) {
      before.pop();
      this.#pushAfter(mark, mark.value);
    }
    for (let mark = after.at(-1); mark !== undefined && this.#offsetOf(mark) < offset; mark = after.at(-1)) {
      after.pop();
      mark.value += this.#shift;
      mark.afterGap = false;
      if (!mark.abandoned) before.push(mark);
    }
  }

  #pushAfter(mark: Mark, offset: number): void {
    mark.value = offset - this.#shift;
    mark.afterGap = true;
    if (!mark.abandoned) this.#after.push(mark);
  }
}
