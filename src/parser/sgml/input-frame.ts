/**
 * One level of the SGML tokenizer's input stack. The outermost frame is a piece of the input, and each entity
 * reference that is being read adds a frame with the entity's text.
 */
export class InputFrame {
  /** How far it has been read. */
  at = 0;
  /** A line begins at `at`, and that start is still to be read. */
  startsLine = false;
  /** Whether its text is kept apart from what stands around the reference, so that each has an exact source range. */
  standsApart = false;
  /** Whether it is an entity referred to in RCDATA, which only what is written outside the entity can end. */
  isCharacterData = false;
  readonly #start: number;
  readonly #end: number;

  private constructor(
    readonly text: string,
    /** Whether no more of it can arrive. */
    readonly whole: boolean,
    start: number,
    end: number,
    readonly entity: string | null,
    readonly outer: InputFrame | null,
  ) {
    this.#start = start;
    this.#end = end;
  }

  /** The piece of the input that begins at the offset `start`. */
  static ofInput(text: string, start: number, whole: boolean): InputFrame {
    return new InputFrame(text, whole, start, start + text.length, null, null);
  }

  /** The text of the entity that `this.text[from..to]` refers to. */
  enter(entity: string, text: string, from: number, to: number): InputFrame {
    return new InputFrame(text, true, this.startOf(from), this.endOf(to), entity, this);
  }

  /**
   * The offset in the input of `text[index]`. Everything inside an entity is given the range of the reference to
   * it.
   */
  startOf(index: number): number {
    return this.outer === null ? this.#start + index : this.#start;
  }

  endOf(index: number): number {
    return this.outer === null ? this.#start + index : this.#end;
  }
}
