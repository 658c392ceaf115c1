import { type Decoder, decoderFor, REPLACEMENT } from "./encodings.js";

const ESCAPE = 0x1b;
/** No decoder looks further than this to judge the bytes at hand. */
const WINDOW = 8;

/** Gives the byte offset at which the character at a text offset starts. */
export type ByteOffsets = (offset: number) => number;

/** Maps `text` back to `bytes`, which it was decoded from and which have no byte-order mark. */
export function byteOffsets(bytes: Uint8Array, text: string, encoding: string): ByteOffsets {
  if (encoding.startsWith("utf-16")) return (offset) => (offset < text.length ? offset * 2 : bytes.length);
  if (bytes.length === text.length) return (offset) => offset;
  const starts = encoding === "iso-2022-jp" ? shiftedStarts(bytes, text) : startsOf(bytes, text, encoding);
  starts[text.length] = bytes.length;
  return (offset) => starts[offset];
}

function startsOf(bytes: Uint8Array, text: string, encoding: string): Uint32Array {
  const starts = new Uint32Array(text.length + 1);
  const decoder = decoderFor(encoding);
  let at = 0;
  for (let offset = 0; offset < text.length; ) {
    const code = text.charCodeAt(offset);
    let length = 1;
    let units = 1;
    if (text[offset] === REPLACEMENT) {
      length = replacedLength(bytes.subarray(at, at + WINDOW), decoder);
    } else if (code > 0x7f) {
      length = characterLength(bytes, at, code, encoding);
      if (isLeadSurrogate(code) || (encoding === "big5" && isBig5Pair(text, offset))) units = 2;
    }
    starts.fill(at, offset, offset + units);
    offset += units;
    at += length;
  }
  return starts;
}

/** The bytes behind a U+FFFD: the most that read as just that, and can go without changing the rest. */
function replacedLength(window: Uint8Array, decoder: Decoder): number {
  const rest = decoder.decode(window).slice(1);
  for (let length = Math.min(4, window.length); length > 1; length--) {
    if (decoder.decode(window.subarray(0, length)) !== REPLACEMENT) continue;
    if (decoder.decode(window.subarray(length)) === rest) return length;
  }
  return 1;
}

/** The bytes in the well-formed character `code`, which is not ASCII and starts at `at`. */
function characterLength(bytes: Uint8Array, at: number, code: number, encoding: string): number {
  const lead = bytes[at];
  switch (encoding) {
    case "utf-8":
      return code < 0x800 ? 2 : isLeadSurrogate(code) ? 4 : 3;
    case "shift_jis":
      return lead === 0x80 || (lead >= 0xa1 && lead <= 0xdf) ? 1 : 2;
    case "euc-jp":
      return lead === 0x8f ? 3 : 2;
    case "gbk":
    case "gb18030":
      return lead === 0x80 ? 1 : bytes[at + 1] <= 0x39 ? 4 : 2;
    default:
      return 2;
  }
}

function isLeadSurrogate(code: number): boolean {
  return code >= 0xd800 && code < 0xdc00;
}

/** Four Big5 sequences are a letter with a combining accent, which occurs in no other. */
function isBig5Pair(text: string, offset: number): boolean {
  return text[offset + 1] === "\u0304" || text[offset + 1] === "\u030C";
}

/** ISO-2022-JP has state, so its decoder is fed byte by byte. An escape belongs to the character after it. */
function shiftedStarts(bytes: Uint8Array, text: string): Uint32Array {
  const starts = new Uint32Array(text.length + 1);
  const decoder = decoderFor("iso-2022-jp");
  let offset = 0;
  let start = 0;
  for (let at = 0; at < bytes.length; at++) {
    const count = decoder.decode(bytes.subarray(at, at + 1), { stream: true }).length;
    if (count === 0) continue;
    // An ESC that cuts a character short starts the next one, and bytes after a bad ESC are read again.
    const end = bytes[at] === ESCAPE ? at : at + 1;
    starts[offset] = start;
    for (let index = 1; index < count; index++) starts[offset + index] = Math.max(start, end - count + index);
    offset += count;
    start = end;
  }
  return starts.fill(start, offset);
}
