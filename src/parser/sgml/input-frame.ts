/** Text that is being read: a piece of the input, or the text of an entity. */
export class InputFrame {
  /** How far it has been read. */
  at = 0;

  private constructor(
    readonly text: string,
    /** Whether no more of it can arrive. */
    readonly whole: boolean,
    private readonly start: number,
    private readonly end: number,
    readonly entity: string | null,
    readonly outer: InputFrame | null,
  ) {}

  /** The piece of the input that begins at the offset `start`. */
  static ofInput(text: string, start: number, whole: boolean): InputFrame {
    return new InputFrame(text, whole, start, start + text.length, null, null);
  }

  /** The text of the entity that `this.text[from..to]` refers to. */
  enter(entity: string, text: string, from: number, to: number): InputFrame {
    return new InputFrame(text, true, this.startOf(from), this.endOf(to), entity, this);
  }

  /** The offset in the input of what starts at `index`. All that is in an entity has the range of its reference. */
  startOf(index: number): number {
    return this.outer === null ? this.start + index : this.start;
  }

  endOf(index: number): number {
    return this.outer === null ? this.start + index : this.end;
  }
}
