import {
  byteOrderMark,
  concatenate,
  declarationsIn,
  decodeBytes,
  decoderFor,
  misread,
  type ParserOptions,
  type Piece,
  StreamDecoder,
} from "../../parser/internal.js";
import { isASCII } from "../output/repertoire.js";

/** Whole characters of the input. It has its `bytes` unless encoding the text as UTF-8 gives them again. */
export interface Stretch {
  readonly text: string;
  readonly bytes: Uint8Array | null;
}

/** The encoding is looked for in blocks at fixed offsets, so where it is found does not depend on the chunks. */
const BLOCK = 1024;
/** Most pages declare their encoding in this many bytes. */
const HEAD = 4096;
const LONGEST_SEARCHED = 64_000_000;
const MULTI_BYTE = /^(?:shift_jis|euc-jp|euc-kr|gbk|gb18030|big5)$/;

/** Decodes a stream of bytes in stretches that can each be traced back to their own bytes. */
export class Decoding {
  /** Null while only ASCII has come, and nothing has declared it. */
  encoding: string | null = null;
  /** The offset of the block in which the encoding was found. */
  foundAt = 0;
  mark: Uint8Array | null = null;
  /** How many bytes wait for the rest of their character, or for the choice of the encoding. */
  heldLength = 0;
  private held: Uint8Array[] = [];
  private readonly chooser: StreamDecoder;
  private received = 0;
  private passed = 0;

  /** What the input declares for its encoding, if that came after a guess had been made. */
  private declaredLate: string | null = null;
  private hasNewCharacters = false;

  constructor(private readonly options: ParserOptions) {
    this.chooser = new StreamDecoder(options);
  }

  get isDeclared(): boolean {
    return this.chooser.declared !== null;
  }

  /** ISO-2022-JP shifts between character sets, so its bytes mean nothing without all those before them. */
  get isShifted(): boolean {
    return this.encoding === "iso-2022-jp";
  }

  decode(chunk: Uint8Array, last: boolean): Stretch {
    const wasOpen = this.encoding === null;
    const ascii = wasOpen ? this.choose(chunk, last) : 0;
    const { encoding } = this;
    const staysOpen = encoding !== null && !wasOpen && !last && this.lacksBoundary(chunk, encoding);
    if (staysOpen) return { text: this.hold(chunk), bytes: null };
    let bytes = this.held.length === 0 ? chunk : concatenate([...this.held, chunk]);
    this.held = [];
    this.heldLength = 0;
    const mark = wasOpen && encoding !== null && this.passed === 0 ? byteOrderMark(bytes) : null;
    if (mark !== null) {
      this.mark = new Uint8Array(bytes.subarray(0, mark.length));
      bytes = bytes.subarray(mark.length);
    }
    const length = encoding === null ? ascii : last ? bytes.length : wholeLength(bytes, encoding);
    this.hold(bytes.subarray(length));
    this.passed += length;
    const whole = bytes.subarray(0, length);
    const text = decoderFor(encoding ?? "utf-8").decode(whole);
    const isPlain = encoding === null || (encoding === "utf-8" && !text.includes("\uFFFD"));
    return { text, bytes: isPlain ? null : new Uint8Array(whole) };
  }

  /** Whether nothing has told the encoding so far, so that a `<meta>` may still name another. */
  get isGuess(): boolean {
    const { encoding, chooser, options } = this;
    const isTold = options.encoding !== undefined || this.mark !== null || encoding?.startsWith("utf-16");
    return !isTold && encoding !== null && encoding !== chooser.declared && this.declaredLate === null;
  }

  noteTag(tag: string): void {
    if (/charset/i.test(tag)) this.declaredLate = declarationsIn(tag).at(-1)?.encoding ?? null;
  }

  /** Old bytes pass as they are under a wrong guess. New characters beyond ASCII would be misread, and are refused. */
  checkWritten(pieces: readonly Piece[]): void {
    const { encoding, declaredLate } = this;
    if (!this.isGuess && declaredLate === null) return;
    this.hasNewCharacters ||= pieces.some((piece) => typeof piece === "string" && !isASCII(piece));
    if (this.hasNewCharacters && encoding && declaredLate && declaredLate !== encoding)
      throw misread(encoding, declaredLate);
  }

  /** Shows the chunk to the chooser. If that still cannot choose, it gives how many more bytes are ASCII. */
  private choose(chunk: Uint8Array, last: boolean): number {
    const { chooser } = this;
    let ascii = 0;
    for (let at = 0; at < chunk.length && chooser.encoding === null; ) {
      this.foundAt = this.received - (this.received % BLOCK);
      const block = chunk.subarray(at, at + this.foundAt + BLOCK - this.received);
      ascii += chooser.write(block).text.length;
      at += block.length;
      this.received += block.length;
    }
    if (last && chooser.encoding === null) chooser.end();
    this.encoding = chooser.encoding;
    return ascii;
  }

  private lacksBoundary(chunk: Uint8Array, encoding: string): boolean {
    return !encoding.startsWith("utf-") && wholeLength(chunk, encoding) === 0;
  }

  private hold(bytes: Uint8Array): "" {
    // A copy, as the caller may fill its buffer again.
    if (bytes.length > 0) this.held.push(new Uint8Array(bytes));
    this.heldLength += bytes.length;
    return "";
  }
}

/** In a whole input the encoding may be declared anywhere. That of a very long one is left to be found as a stream's. */
export function encodingOfWhole(bytes: Uint8Array, options: ParserOptions): string | undefined {
  const head = bytes.subarray(0, HEAD);
  const isTold = options.encoding ?? declarationsIn(decoderFor("utf-8").decode(head)).at(-1)?.encoding;
  if (isTold) return decodeBytes(head, options).encoding;
  if (bytes.length > LONGEST_SEARCHED) return undefined;
  // If it is all UTF-8 and declares nothing, its first characters tell as much as the whole.
  const isPlain = !/charset|\uFFFD/i.test(decoderFor("utf-8").decode(bytes));
  return decodeBytes(isPlain ? head.subarray(0, wholeLength(head, "utf-8")) : bytes, options).encoding;
}

/** How many of the bytes read the same whatever follows them. */
function wholeLength(bytes: Uint8Array, encoding: string): number {
  const { length } = bytes;
  if (encoding === "utf-8") {
    for (let back = 1; back <= 3 && bytes[length - back] >= 0x80; back++) {
      const byte = bytes[length - back];
      if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? length - back : length;
    }
    return length;
  }
  if (encoding.startsWith("utf-16")) {
    const even = length - (length % 2);
    const high = bytes[even - (encoding === "utf-16le" ? 1 : 2)];
    return high >= 0xd8 && high <= 0xdb ? even - 2 : even;
  }
  if (encoding === "iso-2022-jp") return 0;
  if (!MULTI_BYTE.test(encoding)) return length;
  // No other bytes than these are never part of a longer character. Digits can be, in gb18030.
  return bytes.findLastIndex((byte) => byte < 0x30 || (byte > 0x39 && byte < 0x40)) + 1;
}
