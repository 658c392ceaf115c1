import { getBOMEncoding, normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding-browser.js";
import { UsageError } from "../../errors.js";

export const REPLACEMENT = "\uFFFD";

export interface Decoder {
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
}

/** A decoder that leaves byte-order marks to its caller. */
export function decoderFor(encoding: string): Decoder {
  return new TextDecoder(encoding, { ignoreBOM: true });
}

/** Whether the bytes are valid UTF-8. If they are `partial`, they may end inside a character. */
export function isUTF8(bytes: Uint8Array, partial: boolean): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: partial });
    return true;
  } catch {
    return false;
  }
}

/**
 * The Encoding Standard's lower-case name for a label. Its "replacement" encoding, which reads any input as
 * one U+FFFD, counts as unknown.
 */
export function encodingNamed(label: string): string | null {
  const name = normalizeEncoding(label);
  return name === "replacement" ? null : name;
}

/** As `encodingNamed`, for the value of an option. */
export function encodingOption(option: string, label: string): string {
  const name = encodingNamed(label);
  if (name !== null) return name;
  throw new UsageError(
    "unknown-encoding",
    `${option} must name an encoding, such as "utf-8", "windows-1252" or "shift_jis", not "${label}"`,
  );
}

export function byteOrderMark(bytes: Uint8Array): { encoding: string; length: number } | null {
  const encoding = getBOMEncoding(bytes);
  return encoding === null ? null : { encoding, length: encoding === "utf-8" ? 3 : 2 };
}

/** U+FFFD itself, in the encodings that have it. Any other U+FFFD in decoded text stands for bad bytes. */
export function replacementBytes(encoding: string): readonly number[] | null {
  switch (encoding) {
    case "utf-8":
      return [0xef, 0xbf, 0xbd];
    case "utf-16le":
      return [0xfd, 0xff];
    case "utf-16be":
      return [0xff, 0xfd];
    case "gbk":
    case "gb18030":
      return [0x84, 0x31, 0xa4, 0x37];
    default:
      return null;
  }
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
