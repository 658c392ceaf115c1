// On the web a standard encoding's name means a vendor's superset of it. Readers of XML know only the standard.
import { tryEncode } from "./text-encoders.js";

/** The ranges of codes, as first and last, that a vendor has added or maps to other characters than the standard. */
const ADDED: Readonly<Record<string, readonly number[]>> = {
  big5: [0xa145, 0xa145, 0xa14e, 0xa14e, 0xa1c2, 0xa247, 0xa3c0, 0xa3ff, 0xc6a1, 0xc8ff, 0xf9d6, 0xffff],
  "euc-jp": [0xa1c1, 0xa1c2, 0xa1dd, 0xa1dd, 0xa1f1, 0xa1f2, 0xa2cc, 0xa2cc, 0xad00, 0xadff, 0xf900, 0xffff],
  "euc-kr": [0x8100, 0xa0ff, 0xa4d4, 0xa4d4],
  gbk: [
    0x8100, 0xa0ff, 0xa1a4, 0xa1a4, 0xa1aa, 0xa1aa, 0xa2a1, 0xa2b0, 0xa2e3, 0xa2e3, 0xa6d9, 0xa6ff, 0xa8bb,
    0xa8c4, 0xf800, 0xffff,
  ],
  shift_jis: [
    0x80, 0x80, 0x8160, 0x8161, 0x817c, 0x817c, 0x8191, 0x8192, 0x81ca, 0x81ca, 0x8700, 0x87ff, 0xed00,
    0xffff,
  ],
};

/** The labels that name the superset itself. */
const SUPERSET = /125\d|874|9[34]\d|31j|gbk|hkscs/i;

/** Whether the label, which the web takes for `encoding`, names a standard that has fewer characters. */
export function namesSubset(label: string, encoding: string): boolean {
  return (encoding.startsWith("windows-") || tableOf(encoding) in ADDED) && !SUPERSET.test(label);
}

/** Whether a character of the encoding is missing from the standard that it extends. */
export function isAddition(character: string, encoding: string): boolean {
  const table = tableOf(encoding);
  const bytes = tryEncode(character, table) ?? [];
  const last = bytes[bytes.length - 1];
  if (!(table in ADDED)) return last >= 0x80 && last <= 0x9f;
  // In EUC every byte of a character is above A0.
  if (/\p{Co}/u.test(character) || (/^(?:euc|gbk)/.test(table) && last <= 0xa0)) return true;
  const code = bytes.length > 1 ? bytes[0] * 256 + last : last;
  return ADDED[table].some((first, at, all) => at % 2 === 0 && first <= code && code <= all[at + 1]);
}

/** ISO-2022-JP has the characters of EUC-JP. */
function tableOf(encoding: string): string {
  return encoding === "iso-2022-jp" ? "euc-jp" : encoding;
}
