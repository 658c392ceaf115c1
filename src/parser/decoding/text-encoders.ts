import { TextEncoder } from "@exodus/bytes/encoding-browser.js";
import { type CodeTable, codeTable, fourByteTable, writeCode } from "./code-tables.js";

const ESCAPE = 0x1b;
/** The two bytes after ESC that shift ISO-2022-JP to each character set. */
const ASCII = 0x2842;
const ROMAN = 0x284a;
const JIS_X_0208 = 0x2442;

export const hasLoneSurrogate = (text: string): boolean => /[\ud800-\udfff]/u.test(text);

/**
 * The bytes that the Encoding Standard gives for `text`, or null if the encoding lacks one of its characters. A
 * character that would read back as another counts as lacking, as "¥" does in Shift_JIS, where it becomes "\".
 */
export function tryEncode(text: string, encoding: string): Uint8Array | null {
  if (hasLoneSurrogate(text)) return null;
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  if (encoding.startsWith("utf-16")) return encodeUTF16(text, encoding === "utf-16le");
  return encoding === "iso-2022-jp" ? encodeShifted(text) : encodeByTable(text, encoding);
}

function encodeUTF16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
  return new Uint8Array(view.buffer);
}

function encodeByTable(text: string, encoding: string): Uint8Array | null {
  const hasEverything = encoding === "gb18030";
  const bytes = new Uint8Array((hasEverything ? 4 : 2) * text.length);
  let table: CodeTable | undefined;
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const point = text.codePointAt(at) ?? 0;
    if (point < 0x80) {
      bytes[length++] = point;
      continue;
    }
    if (point > 0xffff) at++;
    table ??= codeTable(encoding);
    const code = table.get(point) ?? (hasEverything ? fourByteCode(point) : undefined);
    if (code === undefined) return null;
    length = writeCode(code, bytes, length);
  }
  return bytes.slice(0, length);
}

/** What gb18030 has beyond its two-byte characters. The planes above the first are simply counted through. */
function fourByteCode(point: number): number | undefined {
  if (point === 0xfffd) return 0x8431a437;
  if (point <= 0xffff) return fourByteTable().get(point);
  const count = point - 0x10000;
  const digit = (unit: number, base: number): number => Math.floor(count / unit) % base;
  return (
    0x90308130 + (digit(12600, 126) << 24) + (digit(1260, 10) << 16) + (digit(10, 126) << 8) + (count % 10)
  );
}

/** ISO-2022-JP. Its two-byte characters are those of EUC-JP without their high bits. */
function encodeShifted(text: string): Uint8Array | null {
  const bytes = new Uint8Array(5 * text.length + 3);
  let length = 0;
  let current = ASCII;
  const shiftTo = (set: number): void => {
    if (set === current) return;
    bytes[length] = ESCAPE;
    length = writeCode(set, bytes, length + 1);
    current = set;
  };
  for (let at = 0; at < text.length; at++) {
    let code = text.charCodeAt(at);
    if (code === ESCAPE || code === 0x0e || code === 0x0f) return null;
    if (code === 0xa5 || code === 0x203e) {
      shiftTo(ROMAN);
      code = code === 0xa5 ? 0x5c : 0x7e;
    } else if (code >= 0x80) {
      code = codeTable("euc-jp").get(code) ?? 0;
      if (code < 0xa1a1) return null;
      shiftTo(JIS_X_0208);
      code &= 0x7f7f;
    } else if (current !== ROMAN || code === 0x5c || code === 0x7e) shiftTo(ASCII);
    length = writeCode(code, bytes, length);
  }
  shiftTo(ASCII);
  return bytes.slice(0, length);
}
