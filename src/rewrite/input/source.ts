import { LineEnds } from "../../markup/line-ends.js";
import { Passage } from "../../markup/passage.js";
import { concatenate, encodePieces, encodeText, type Piece } from "../../parser/internal.js";
import type { Stretch } from "./decoding.js";

interface Segment extends Stretch {
  readonly start: number;
  readonly end: number;
  /** It is valid UTF-8, or has one good character for each byte. */
  readonly isSimple: boolean;
}

const utf8 = new TextEncoder();
const RUN = 8192;
const SCRATCH = 524_288;
/** Shared by all streams. What is put in it is copied out before anything else can run. */
let scratch: Uint8Array | undefined;

/** The part of the input that has been read and is not yet sent. Offsets count from the start of the whole. */
export class Source {
  /** The offset at which the input so far ends. */
  end = 0;
  /** Whether to count lines, for messages. */
  countsLines = false;
  readonly lineEnds = new LineEnds();
  private segments: Segment[] = [];
  /** The segment that was last asked for. Nearly every question is about it or the next. */
  private recent = 0;
  private forgottenLines = 0;
  private hasBytes = false;

  get start(): number {
    return this.segments[0]?.start ?? this.end;
  }

  add({ text, bytes }: Stretch): void {
    if (text === "" && !bytes?.length) return;
    const isSimple = bytes === null || (bytes.length === text.length && !text.includes("\uFFFD"));
    this.segments.push({ text, bytes, start: this.end, end: this.end + text.length, isSimple });
    this.end += text.length;
    this.lineEnds.read(text);
    this.hasBytes ||= bytes !== null;
  }

  slice(from: number, to: number): string {
    if (from >= to) return "";
    const { segments } = this;
    let index = this.recent < segments.length ? this.recent : 0;
    while (index > 0 && segments[index].start > from) index--;
    let sliced = "";
    for (; index < segments.length && segments[index].start < to; index++) {
      const { text, start, end } = segments[index];
      if (end <= from) continue;
      sliced += text.slice(Math.max(0, from - start), to - start);
      this.recent = index;
    }
    return sliced;
  }

  /** A slice that keeps its bytes through edits. That is slower, so it is done only where it can matter. */
  passage(from: number, to: number): Passage {
    const text = this.slice(from, to);
    return this.hasBytes ? Passage.original(text, from) : new Passage(text);
  }

  /** A place that is still held, as a message names it. */
  describe(offset: number): string {
    if (!this.countsLines) return `offset ${offset}`;
    return `line ${1 + this.forgottenLines + lineEndsIn(this.slice(this.start, offset))}`;
  }

  forgetBefore(offset: number): void {
    const kept = this.segments.findIndex(({ end }) => end > offset);
    if (kept === 0) return;
    for (const { text } of this.segments.splice(0, kept < 0 ? this.segments.length : kept)) {
      if (this.countsLines) this.forgottenLines += lineEndsIn(text);
    }
    this.hasBytes = this.segments.some(({ bytes }) => bytes !== null);
  }

  textOf(pieces: readonly Piece[]): string {
    let text = "";
    for (const piece of pieces)
      text += typeof piece === "string" ? piece : this.slice(piece.start, piece.end);
    return text;
  }

  /** The pieces in the input's encoding. Ranges keep their bytes, even those that could not be decoded. */
  bytesOf(pieces: readonly Piece[], encoding: string): Uint8Array {
    if (encoding !== "iso-2022-jp" && this.segments.every(({ isSimple }) => isSimple))
      return this.simpleBytesOf(pieces, encoding);
    const last = pieces.findLast((piece) => typeof piece !== "string")?.end ?? 0;
    const segments = this.segments.filter(({ start }) => start <= last);
    // The space keeps bytes from the middle of the input from passing for a byte-order mark.
    const original = {
      text: ` ${segments.map(({ text }) => text).join("")}`,
      bytes: concatenate([
        encodeText(" ", encoding),
        ...segments.map(({ text, bytes }) => bytes ?? utf8.encode(text)),
      ]),
      encoding,
    };
    const shift = 1 - this.start;
    const shifted = pieces.map((piece) =>
      typeof piece === "string" ? piece : { start: piece.start + shift, end: piece.end + shift },
    );
    return encodePieces(original, shifted, last < this.end);
  }

  /** Text is encoded in runs of some thousand characters. Each piece alone is slower, and so is all at once. */
  private simpleBytesOf(pieces: readonly Piece[], encoding: string): Uint8Array {
    const { segments } = this;
    const length = pieces.reduce(
      (sum, it) => sum + (typeof it === "string" ? it.length : it.end - it.start),
      0,
    );
    scratch ??= new Uint8Array(SCRATCH);
    const buffer = 4 * length <= SCRATCH ? scratch : new Uint8Array(4 * length);
    let written = 0;
    let text = "";
    const encode = (): void => {
      if (text !== "") written += utf8.encodeInto(text, buffer.subarray(written)).written;
      text = "";
    };
    const add = (part: string | Uint8Array): void => {
      if (typeof part !== "string" || text.length + part.length > RUN) encode();
      if (typeof part === "string") text += part;
      else {
        buffer.set(part, written);
        written += part.length;
      }
    };
    let index = 0;
    for (const piece of pieces) {
      if (typeof piece === "string") {
        add(encoding === "utf-8" ? piece : encodeText(piece, encoding));
        continue;
      }
      while (index > 0 && segments[index].start > piece.start) index--;
      for (let at = piece.start; at < piece.end; ) {
        while (segments[index].end <= at) index++;
        const { text: own, bytes, start, end } = segments[index];
        const [from, to] = [at - start, Math.min(end, piece.end) - start];
        add(bytes === null ? own.slice(from, to) : bytes.subarray(from, to));
        at = start + to;
      }
    }
    encode();
    return buffer.slice(0, written);
  }
}

function lineEndsIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
