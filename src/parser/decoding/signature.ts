import { byteOrderMark } from "./encodings.js";

/** Code units of ASCII in a row that only UTF-16 explains. */
const CONVINCING_UNITS = 8;

/** Whether these first bytes of a stream are enough for `byteOrderMark` and `unmarkedUTF16`. */
export function showsSignature(head: Uint8Array): boolean {
  if (head.length < 2) return false;
  if (head[0] === 0 || head[1] === 0) return head.length >= CONVINCING_UNITS * 2;
  return head.length > 2 || head[0] !== 0xef || byteOrderMark(head) !== null;
}

/** Recognizes UTF-16 without a byte-order mark by the zero halves of its first characters. */
export function unmarkedUTF16(head: Uint8Array): string | null {
  const low = head[0] === 0 ? 1 : 0;
  let start = "";
  for (let at = 0; at < CONVINCING_UNITS * 2 && at + 1 < head.length; at += 2) {
    const code = head[at + low];
    if (head[at + 1 - low] !== 0 || code === 0 || code > 0x7f) break;
    start += String.fromCharCode(code);
  }
  if (start.length < CONVINCING_UNITS && !/<[a-z!?/]/i.test(start)) return null;
  return low === 0 ? "utf-16le" : "utf-16be";
}
