// The Encoding Standard's encoders look characters up in the same indexes as its decoders. The platform has the
// decoders, so the tables for writing are read out of them, and a web page need not download any.
import { decoderFor, REPLACEMENT } from "./encodings.js";

/** For each code point beyond ASCII, its bytes as one big-endian number. */
export type CodeTable = ReadonlyMap<number, number>;

type Range = readonly [first: number, last: number];
/** Byte sequences of one length: the range of the first byte, of the second, and so on. */
type Block = readonly Range[];

const LEAD: Range = [0x81, 0xfe];
const TRAIL: Range = [0x40, 0xfe];
const HIGH: Range = [0xa1, 0xfe];
const KATAKANA: Range = [0xa1, 0xdf];
const DIGIT: Range = [0x30, 0x39];
const BYTE_80: Block = [[0x80, 0x80]];
const FOUR_BYTES: Block = [[0x81, 0x84], DIGIT, LEAD, DIGIT];
const SINGLE_BYTES: readonly Block[] = [[[0x80, 0xff]]];

/** The sequences that each encoder writes, which are fewer than its decoder reads. The first for a character wins. */
const BLOCKS: Readonly<Record<string, readonly Block[]>> = {
  big5: [[HIGH, TRAIL]],
  "euc-jp": [
    [[0x8e, 0x8e], KATAKANA],
    [HIGH, HIGH],
  ],
  "euc-kr": [[LEAD, TRAIL]],
  gb18030: [[LEAD, TRAIL]],
  gbk: [BYTE_80, [LEAD, TRAIL]],
  shift_jis: [BYTE_80, [KATAKANA], [[0x81, 0x9f], TRAIL], [[0xe0, 0xec], TRAIL], [[0xfa, 0xfc], TRAIL]],
};

/** The characters for which Big5 takes the last sequence: see "index Big5 pointer" in the standard. */
const BIG5_LAST = "\u2550\u255e\u2561\u256a\u5341\u5345";
const LINE_FEED = 0x0a;

const tables = new Map<string, CodeTable>();
let fourBytes: CodeTable | undefined;

/** The table of a legacy encoding that has no shifts. It never has U+FFFD, which a decoder gives for bad bytes. */
export function codeTable(encoding: string): CodeTable {
  const table = tables.get(encoding) ?? readTable(encoding, BLOCKS[encoding] ?? SINGLE_BYTES);
  tables.set(encoding, table);
  return table;
}

/** The rest of the first plane in gb18030. It is apart because it is large, and Chinese text seldom needs it. */
export function fourByteTable(): CodeTable {
  fourBytes ??= readTable("gb18030", [FOUR_BYTES]);
  return fourBytes;
}

/** Writes the bytes of a table's entry, and gives the index after them. */
export function writeCode(code: number, bytes: Uint8Array, at: number): number {
  let end = at;
  if (code > 0xffff) {
    bytes[end++] = code >> 24;
    bytes[end++] = code >> 16;
  }
  if (code > 0xff) bytes[end++] = code >> 8;
  bytes[end++] = code;
  return end;
}

function readTable(encoding: string, blocks: readonly Block[]): CodeTable {
  const codes = blocks.flatMap(codesIn);
  // One sequence a line, as a decoder never takes a line feed for part of a character.
  const bytes = new Uint8Array(5 * codes.length);
  let length = 0;
  for (const code of codes) {
    length = writeCode(code, bytes, length);
    bytes[length++] = LINE_FEED;
  }
  const lines = decoderFor(encoding).decode(bytes.subarray(0, length)).split("\n");
  const table = new Map<number, number>();
  codes.forEach((code, index) => {
    const line = lines[index];
    const point = line.codePointAt(0);
    if (point === undefined || line.includes(REPLACEMENT)) return;
    if (!table.has(point) || (encoding === "big5" && BIG5_LAST.includes(line))) table.set(point, code);
  });
  return table;
}

function codesIn(block: Block): number[] {
  let codes = [0];
  for (const [first, last] of block) {
    const longer: number[] = [];
    for (const code of codes) for (let byte = first; byte <= last; byte++) longer.push(code * 0x100 + byte);
    codes = longer;
  }
  return codes;
}
