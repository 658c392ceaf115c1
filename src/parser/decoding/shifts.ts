import type { Part } from "./encoder.js";

const ESCAPE = 0x1b;
const SHIFTS: readonly string[] = ["(B", "(J", "(I", "$@", "$B"];
const ASCII = "(B";

/**
 * Joins parts in ISO-2022-JP, where escape sequences shift between character sets. Each part is given the
 * set that it was written in, and two escapes never meet, since that is an error.
 */
export function joinShifted(parts: readonly Part[], original: Uint8Array): Uint8Array[] {
  const setBefore = setsBefore(original, parts);
  const chunks: Uint8Array[] = [];
  let current = ASCII;
  for (const part of parts) {
    let { bytes } = part;
    if (shiftAt(bytes, bytes.length - 3) !== null) bytes = bytes.subarray(0, -3);
    const needed = setBefore.get(part.from) ?? ASCII;
    if (shiftAt(bytes, 0) === null && needed !== current) {
      chunks.push(escapeTo(needed));
      current = needed;
    }
    chunks.push(bytes);
    current = lastShift(bytes) ?? current;
  }
  const last = parts.at(-1);
  const endsAsOriginal =
    last !== undefined && last.from >= 0 && last.from + last.bytes.length === original.length;
  if (endsAsOriginal) chunks[chunks.length - 1] = last.bytes;
  else if (current !== ASCII) chunks.push(escapeTo(ASCII));
  return chunks;
}

/** The character set in force where each kept part starts. */
function setsBefore(original: Uint8Array, parts: readonly Part[]): Map<number, string> {
  const sets = new Map<number, string>();
  let set = ASCII;
  let scanned = 0;
  for (const from of parts.map((part) => part.from).sort((a, b) => a - b)) {
    if (from < 0) continue;
    set = lastShift(original.subarray(scanned, from)) ?? set;
    sets.set(from, set);
    scanned = from;
  }
  return sets;
}

function lastShift(bytes: Uint8Array): string | null {
  for (let at = bytes.length - 3; at >= 0; at--) {
    const shift = shiftAt(bytes, at);
    if (shift !== null) return shift;
  }
  return null;
}

function shiftAt(bytes: Uint8Array, at: number): string | null {
  if (bytes[at] !== ESCAPE) return null;
  const shift = String.fromCharCode(bytes[at + 1], bytes[at + 2]);
  return SHIFTS.includes(shift) ? shift : null;
}

function escapeTo(shift: string): Uint8Array {
  return Uint8Array.of(ESCAPE, shift.charCodeAt(0), shift.charCodeAt(1));
}
