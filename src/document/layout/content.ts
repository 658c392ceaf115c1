import { checkRange, checkString } from "../model/arguments.js";

/** Where a document keeps the text that a reader sees. The document checks offsets before it calls. */
export interface Content {
  readonly length: number;
  getString(offset: number, length: number): string;
  insertString(offset: number, text: string): void;
  remove(offset: number, length: number): void;
}

/** `String.fromCharCode` takes its characters on the stack. */
const DECODE_BLOCK = 8192;
const LEAST_GAP = 64;

/** Text in one array with a gap at the place of the last edit, so that the next edit nearby moves little. */
export class GapBuffer implements Content {
  #units = new Uint16Array(0);
  #gapStart = 0;
  #gapEnd = 0;

  constructor(text = "") {
    this.insertString(0, text);
  }

  get length(): number {
    return this.#units.length - (this.#gapEnd - this.#gapStart);
  }

  getString(offset: number, length: number): string {
    checkRange(offset, length, this.length);
    const gapStart = this.#gapStart;
    const gap = this.#gapEnd - gapStart;
    const end = offset + length;
    return (
      this.#decode(offset, Math.min(end, gapStart)) +
      this.#decode(Math.max(offset, gapStart) + gap, end + gap)
    );
  }

  insertString(offset: number, text: string): void {
    checkRange(offset, 0, this.length);
    checkString(text, "the text");
    if (text.length > this.#gapEnd - this.#gapStart) this.#widenGap(text.length);
    this.#moveGap(offset);
    const units = this.#units;
    for (let at = 0; at < text.length; at++) units[offset + at] = text.charCodeAt(at);
    this.#gapStart += text.length;
  }

  remove(offset: number, length: number): void {
    checkRange(offset, length, this.length);
    this.#moveGap(offset);
    this.#gapEnd += length;
  }

  #moveGap(offset: number): void {
    const units = this.#units;
    const gapStart = this.#gapStart;
    const gapEnd = this.#gapEnd;
    if (offset < gapStart) units.copyWithin(gapEnd - (gapStart - offset), offset, gapStart);
    else if (offset > gapStart) units.copyWithin(gapStart, gapEnd, gapEnd + offset - gapStart);
    this.#gapEnd += offset - gapStart;
    this.#gapStart = offset;
  }

  #widenGap(needed: number): void {
    const { length } = this;
    const units = this.#units;
    // The first text is a whole page, and most pages are never edited.
    const spare = LEAST_GAP + (length === 0 ? needed >>> 6 : length >>> 1);
    const wider = new Uint16Array(length + needed + spare);
    const gapEnd = wider.length - (units.length - this.#gapEnd);
    wider.set(units.subarray(0, this.#gapStart));
    wider.set(units.subarray(this.#gapEnd), gapEnd);
    this.#units = wider;
    this.#gapEnd = gapEnd;
  }

  #decode(start: number, end: number): string {
    let text = "";
    for (let at = start; at < end; at += DECODE_BLOCK) {
      text += Reflect.apply(
        String.fromCharCode,
        null,
        this.#units.subarray(at, Math.min(end, at + DECODE_BLOCK)),
      );
    }
    return text;
  }
}
