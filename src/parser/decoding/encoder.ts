import { UsageError } from "../../errors.js";
import { isAddition } from "./additions.js";
import { byteOrderMark, concatenate, decoderFor, REPLACEMENT } from "./encodings.js";
import { byteOffsets } from "./offsets.js";
import { joinShifted } from "./shifts.js";
import { hasLoneSurrogate, tryEncode } from "./text-encoders.js";
import { ASCII, WITHOUT_ADDITIONS } from "./xml-encoding.js";

/** Bytes as they were read, with what they were decoded to. */
export interface Original {
  readonly bytes: Uint8Array;
  readonly text: string;
  readonly encoding: string;
}

/** New text, or a range of the original text. */
export type Piece = string | { readonly start: number; readonly end: number };

/** The bytes of a piece. `from` is where they are in the original, or -1 if they are new. */
export interface Part {
  readonly bytes: Uint8Array;
  readonly from: number;
  readonly text: string;
}

/** Whether the encoding, or a repertoire of XML, has all of `text`, so that it reads back the same. */
export function canEncode(text: string, encoding: string): boolean {
  if (encoding === ASCII) return !/[^\0-\x7f]/.test(text);
  if (encoding.startsWith(WITHOUT_ADDITIONS)) {
    const whole = encoding.slice(WITHOUT_ADDITIONS.length);
    return (
      canEncode(text, whole) && ![...new Set(text)].some((each) => each > "\x7f" && isAddition(each, whole))
    );
  }
  return encoding.startsWith("utf-") ? !hasLoneSurrogate(text) : tryEncode(text, encoding) !== null;
}

/** Encodes `text`, without a byte-order mark. Throws if the encoding lacks one of its characters. */
export function encodeText(text: string, encoding: string): Uint8Array {
  const bytes = tryEncode(text, encoding);
  if (bytes !== null) return bytes;
  const lacking = [...new Set(text)].find((character) => !canEncode(character, encoding)) ?? text;
  const code = (lacking.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  throw new UsageError("unencodable-character", `U+${code} cannot be written in ${encoding}`);
}

/**
 * Writes the pieces in the original's encoding, after its byte-order mark. Ranges keep their bytes, even
 * those that were undecodable or that an encoder would spell another way. If the output `goesOn`, its end is not that of a file.
 */
export function encodePieces(original: Original, pieces: Iterable<Piece>, goesOn = false): Uint8Array {
  const { text, encoding } = original;
  const merged = mergeNeighbours(pieces);
  const [first = { start: 0, end: 0 }] = merged;
  if (merged.length <= 1 && typeof first !== "string" && first.end - first.start === text.length) {
    return new Uint8Array(original.bytes);
  }
  const mark = original.bytes.subarray(0, byteOrderMark(original.bytes)?.length ?? 0);
  const body = original.bytes.subarray(mark.length);
  const offsetOf = byteOffsets(body, text, encoding);
  const parts = merged.flatMap((piece): Part[] => {
    if (typeof piece === "string") return [{ bytes: encodeText(piece, encoding), from: -1, text: piece }];
    const cuts = cutsIn(text, piece.start, piece.end);
    return cuts.slice(1).map((end, index) => {
      const from = offsetOf(cuts[index]);
      return { bytes: body.subarray(from, offsetOf(end)), from, text: text.slice(cuts[index], end) };
    });
  });
  const chunks = encoding === "iso-2022-jp" ? joinShifted(parts, body) : keepApart(parts, encoding, goesOn);
  return concatenate([mark, ...chunks]);
}

function mergeNeighbours(pieces: Iterable<Piece>): Piece[] {
  const merged: Piece[] = [];
  for (const piece of pieces) {
    const last = merged.at(-1);
    if (typeof piece === "string") {
      if (typeof last === "string") merged[merged.length - 1] = last + piece;
      else if (piece !== "") merged.push(piece);
    } else if (typeof last === "object" && last.end === piece.start) {
      merged[merged.length - 1] = { start: last.start, end: piece.end };
    } else if (piece.end > piece.start) merged.push(piece);
  }
  return merged;
}

/** The ends of a range's parts. Bad bytes near its end are parts of their own, for `keepApart` to check. */
function cutsIn(text: string, start: number, end: number): number[] {
  const cuts = new Set([start]);
  for (let at = Math.max(start, end - 3); at < end; at++) {
    if (text[at] === REPLACEMENT) cuts.add(at).add(at + 1);
  }
  return [...cuts.add(end)];
}

/**
 * The bytes of a truncated character could join with a new neighbour's and read as another character. Where they
 * would, they are replaced by bytes that read as U+FFFD whatever follows.
 */
function keepApart(parts: readonly Part[], encoding: string, goesOn: boolean): Uint8Array[] {
  const decoder = decoderFor(encoding);
  const utf16 = encoding.startsWith("utf-16");
  const chunks = parts.map((part) => part.bytes);
  for (let index = chunks.length - 2; index >= 0; index--) {
    if (parts[index].text !== REPLACEMENT) continue;
    const swallows = (next: Uint8Array): boolean =>
      decoder.decode(concatenate([chunks[index], next])) !== REPLACEMENT + decoder.decode(next);
    const following = chunks.slice(index + 1, index + 5).map((chunk) => chunk.subarray(0, 4));
    const next = concatenate(goesOn ? [...following, encodeText(" ", encoding)] : following);
    // A run of bad bytes can read the same when shifted by one, so its first byte is tried alone.
    if (swallows(next) || (!utf16 && next[0] > 0x7f && swallows(next.subarray(0, 1)))) {
      chunks[index] = utf16 ? encodeText(REPLACEMENT, encoding) : Uint8Array.of(0xff);
    }
  }
  return chunks;
}
