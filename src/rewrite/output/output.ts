import { openEndOf } from "../../markup/seams.js";
import type { Piece } from "../../parser/internal.js";
import type { Source } from "../input/source.js";

/** Enough for a character reference, the start of a tag or a template's delimiter. */
export const SEAM = 48;

/** What waits to be sent: ranges of the source, and new strings between them. */
export class Output {
  private pieces: Piece[] = [];
  /** The range that is being extended. Most tokens only move its end. */
  private runStart = 0;
  private runEnd = 0;
  /** The last characters before that range, back to a tag. */
  private tail = "";
  /** False if a string has come since the range began, so that source at its end would be no continuation. */
  private isRunning = true;

  constructor(private readonly source: Source) {}

  /** The first offset of the source that is still needed, if any is. */
  get needsFrom(): number {
    const first = this.pieces.find((piece) => typeof piece !== "string");
    return first?.start ?? (this.runEnd > this.runStart ? this.runStart : Number.POSITIVE_INFINITY);
  }

  /** The last characters, as far as what follows could join them. */
  get ending(): string {
    const { runStart, runEnd } = this;
    const last = (this.tail + this.source.slice(Math.max(runStart, runEnd - SEAM), runEnd)).slice(-SEAM);
    return /^[#\w]{46,}$/.test(last) ? endingOf(this.tail + this.source.slice(runStart, runEnd)) : last;
  }

  /** Whether the source at this offset follows, in the input too, what was written last. */
  continuesAt(offset: number): boolean {
    return offset === this.runEnd && this.isRunning;
  }

  copy(start: number, end: number): void {
    if (!this.continuesAt(start)) {
      this.endRun(this.ending);
      this.runStart = start;
      this.isRunning = true;
    }
    this.runEnd = end;
  }

  add(text: string): void {
    this.endRun(endingOf(this.ending + text));
    this.pieces.push(text);
    this.isRunning = false;
  }

  /** Adds a whole tag or comment, which nothing can join. */
  addMarkup(pieces: readonly Piece[]): void {
    this.endRun("");
    for (const piece of pieces) this.pieces.push(piece);
    this.isRunning = false;
  }

  /** Takes what has been written. Half a character at the end stays, since what follows decides how it is encoded. */
  take(all: boolean): Piece[] {
    const { runStart, runEnd } = this;
    const stays =
      !all && runEnd > runStart && /[\uFFFD\ud800-\udbff]/.test(this.source.slice(runEnd - 1, runEnd));
    if (stays) this.runEnd--;
    this.endRun(this.ending);
    this.runEnd = runEnd;
    const { pieces } = this;
    this.pieces = [];
    return pieces;
  }

  private endRun(tail: string): void {
    if (this.runEnd > this.runStart) this.pieces.push({ start: this.runStart, end: this.runEnd });
    this.runStart = this.runEnd;
    this.tail = tail;
  }
}

/** The last characters of a text. Half a reference that is longer than those keeps its `&#x`, and loses its middle. */
function endingOf(text: string): string {
  const open = openEndOf(text);
  return open.length > SEAM ? open.slice(0, 3) + open.slice(3 - SEAM) : text.slice(-SEAM);
}
